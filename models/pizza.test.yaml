version: 1
scripts:
  - name: groups, and a change by position
    steps:
      - say: two large with ham and a small one with olives
        intent: order
        slots:
          pizzas:
            - {count: 2, size: large, toppings: [{name: ham}]}
            - {count: 1, size: small, toppings: [{name: olives}]}
      - say: make the second one large
        prompt: 2 large pizzas with ham and 1 large pizza with olives.
      - {say: "yes", complete: true}
  - name: toppings with amounts and exclusions
    steps:
      - say: a pizza with ham, olives and extra cheese, no onions
        prompt: Which size is the first pizza?
      - say: medium
        prompt: 1 medium pizza with ham, olives and extra cheese without onions.
      - {say: take off the olives, prompt: with ham and extra cheese without onions.}
      - {say: add mushrooms, prompt: "ham, extra cheese and mushrooms"}
  - name: drinks come and go, across a restore
    steps:
      - {say: I would like a small pizza with double cheese, prompt: with extra cheese}
      - {say: and two bottles of lemonade, prompt: 2 lemonade in a bottle}
      - {restore: true, say: remove the lemonade, prompt: with extra cheese. Shall I}
      - {say: go ahead, complete: true, datapool: {drinksBasket: null}}
  - name: an order in free wording, and a question in between
    steps:
      - {say: put me down for three large pizzas with pepperoni, intent: order}
      - {say: what time do you close, intent: openingHours, prompt: Shall I order it?}
      - {say: "yes", complete: true}
  - name: two commands at once
    steps:
      - say: when are you open and I want a large pizza with tuna
        intent: openingHours
        following: [order]
        prompt: 1 large pizza with tuna. Shall I order it?
