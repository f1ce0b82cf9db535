# A pizza shop's order line. The menu is made up.
version: 1
name: pizza
sentences: sentences/pizza.csv
commands: [cancel, help, repeat, back]

datapool:
  sizes: [small, medium, large, {value: family size, say: [extra large]}]
  styles:
    - {value: thin crust, say: [thin, crispy]}
    - {value: thick crust, say: [thick]}
    - {value: whole wheat, say: [whole wheat crust, wholemeal]}
    - {value: gluten free, say: [gluten free crust]}
    - calzone
    - four seasons
  amounts:
    - {value: extra, say: [plenty of, loads of]}
    - {value: light, say: [a touch of]}
  toppings:
    - cheese
    - ham
    - salami
    - bacon
    - chicken
    - tuna
    - garlic
    - spinach
    - basil
    - sweetcorn
    - pineapple
    - pepperoni
    - goat cheese
    - {value: olives, say: [olive]}
    - {value: onions, say: [onion]}
    - {value: mushrooms, say: [mushroom]}
    - {value: peppers, say: [pepper]}
    - {value: capers, say: [caper]}
  drinks:
    - {value: cola, say: [colas]}
    - {value: lemonade, say: [lemonades]}
    - {value: water, say: [waters]}
    - {value: ginger ale, say: [ginger ales]}
    - {value: orange juice, say: [orange juices]}
  containers: [{value: can, say: [cans]}, {value: bottle, say: [bottles]}]
  volumes: [half liter, {value: two liter, say: [two liters]}]
  basket: null
  drinksBasket: null

rules:
  want: >-
    ((I'll|I will|I'd|I would|we'll) (have|take|try|get|go (for|with))|[I] (want|need|prefer|fancy)
    |(I'd|I would) (like|love)|(can|could|may) (I|we) (have|get|order|try)|(get|give|make|bring) me
    |let me (have|get)|order [me]|[I] (wish|prefer|like|wanted|[would] want) to (have|order|get)|(order|have|get|try))
  pizza: "(pizza|pie)[s]"
  howMany: "({count}|a|an|another|the)"
  onIt: "(on|in) (it|them|top|there|that)"
  also: "[and|plus|with|along with|and add|and also]"

talks:
  main:
    prompt: What would you like?
    help: Say for example, two large pizzas with ham and a small one with olives but no onions.
    spidgets:
      - type: OsrCommand
        intent: order
        phrases:
          - "[<want>] {pizzas} [<also> {drinks} [<also> {pizzas}]]"
          - "[<want>] {drinks} [<also> {pizzas} [<also> {drinks}]]"
          - "[<want>] (to order|to place an order|some food)"
        samples:
          - "we're hungry, send over {pizzas}"
          - "put me down for {pizzas}"
          - "I'm calling to order {pizzas} and {drinks}"
          - "could you deliver {pizzas}"
          - "I'm thirsty, {drinks} would be good"
        slots:
          pizzas:
            repeat: 10
            recognizedSlot: basket
            requiredWhen: not drinks
            ask: What would you like?
            group:
              phrases:
                - "[<howMany>] [{size} [size|sized]] [{style}] [{toppings}] [{style}] <pizza>"
                - "<howMany> {size} [one|ones]"
                - "<howMany> [{size}] ({style}|{toppings}) [one|ones]"
                - "{count} with {toppings}"
              slots:
                count: {type: number, min: 1, max: 20, default: 1}
                size:
                  slotList: sizes
                  ask: "Which size is the {position} pizza?"
                  phrases: ["(in|with|(make|<want>) (it|them) [all]|(which|that) is) {size} [[in] size]"]
                style:
                  slotList: styles
                  repeat: 3
                  exclusions: notStyle
                  phrases: ["(on|with|add|make (it|them)|<want>) [the|some] {style} [style]"]
                toppings:
                  repeat: 12
                  exclusions: without
                  phrases:
                    - "([along] with|add[ing]|including|that has|as well as|<want>) [some|the] {toppings} [<onIt>]"
                  group:
                    phrases:
                      - "[{amount}] {name}"
                      - {say: "(more|double|additional) {name}", slots: {amount: extra}}
                      - {say: "(less|easy on the) {name}", slots: {amount: light}}
                    slots: {amount: {slotList: amounts}, name: {slotList: toppings}}
          drinks:
            repeat: 10
            recognizedSlot: drinksBasket
            group:
              phrases:
                - "[<howMany>] [{size}] [{volume}] [{container} [of]] {name} [drink[s]]"
              slots:
                count: {type: number, min: 1, max: 20, default: 1}
                size: {slotList: sizes, phrases: ["(in|the) {size} size"]}
                volume: {slotList: volumes}
                container: {slotList: containers, phrases: ["in [a] {container}"]}
                name: {slotList: drinks}
        confirm: >-
          That is {list(
          each(pizzas, "{count} {size} {list(style)} {if(count == 1, 'pizza', 'pizzas')}
          {if(toppings, 'with', '')} {list(toppings)}
          {if(without or notStyle, 'without', '')} {list((without or []) + notStyle, 'or')}")
          + each(drinks, "{count} {size} {volume} {name} {if(container, 'in a', '')} {container}"))}. Shall I order it?
        reply: Thank you, your order is on its way.
      - type: OsrCommand
        intent: openingHours
        phrases: ["when are you open"]
        samples: [what time do you close, are you open on Sundays, how late can I come by]
        reply: We are open from noon to midnight, every day.
