# Part of bank.yaml: paying bills, and moving money between the accounts.
datapool:
  payees:
    - {value: the water company, say: [the water bill, water]}
    - {value: the power company, say: [the power bill, the electricity bill, the electric bill, electricity]}
    - {value: the phone company, say: [the phone bill]}
    - {value: the landlord, say: [my landlord, the rent, my rent]}
    - {value: the dentist, say: [my dentist]}
  paid: []
  spent: 0

spidgets:
  - type: OsrCommand
    intent: pay
    label: pay a bill
    key: "2"
    phrases:
      - "pay {payee} [{amount}] [[on] {day}]"
      - "(pay|send) {amount} [to {payee}] [[on] {day}]"
      - "[I want to] (pay a bill|make a payment)"
    samples:
      - I owe {payee} {amount}
      - I need to settle a bill
      - "{payee} should get {amount} {day}"
      - take care of {payee} for me
      - I've got an invoice for {amount}
      - wire {amount} to {payee}
      - there's a bill I have to pay
    slots:
      pin: &pin
        type: digits
        min: 4
        max: 4
        secret: true
        requiredWhen: not verified
        ask: [Please say or key in your PIN., "Your four digit PIN, please."]
        phrases: ["[my|the] pin is {pin}"]
        validate: {that: "pin == {madeUpPin}", action: checkPin, message: That PIN is wrong.}
      payee: {slotList: payees, ask: "Whom do you want to pay?"}
      amount:
        type: money
        currency: USD
        min: 0.01
        max: 5000
        ask: ["How much?", "What amount?"]
        validate:  # Its message tells the balance. By naming the PIN, it waits for that.
          that: (verified or pin) and amount <= checking
          message: Your checking account holds only {money(checking)}.
      day: {type: date, default: today, min: today, max: "{today + 1 year}"}
    confirm: Pay {amount} to {payee} on {day}?
    set:
      verified: true
      checking: "{checking - amount}"
      spent: "{spent + amount}"
      paid: "{paid - payee + payee}"
    action: pay
    timeout: 5
    reply: Paid. That leaves {money(checking)}.
    next: main

  - type: OsrCommand
    intent: transfer
    label: move money
    key: "3"
    phrases:
      - "(move|transfer) ({amount}|money) ([from [my] {source}]; [(to|into) [my] {target}])"
    samples:
      - put {amount} into {target}
      - I'd like to shift some money between my accounts
      - top up my {target} account with {amount}
      - take {amount} out of {source} and put it in {target}
      - I want to make a transfer
      - set {amount} aside in {target}
    slots:
      pin: *pin
      target:
        label: receiving account
        slotList: accounts
        ask: "To which account?"
        phrases: ["[to|into] [my|the] {target} [account]"]
        validate: {that: "target != {source}", message: That is the account it comes from.}
      source:
        label: sending account
        slotList: accounts
        default: "{target and if(target == 'checking', 'savings', 'checking')}"
        phrases: ["from [my|the] {source} [account]"]
      amount:
        type: money
        currency: USD
        min: 0.01
        max: 5000
        ask: ["How much?", "What amount?"]
        validate:
          that: "(verified or pin) and target and amount <= if(source == 'savings', savings, checking)"
          message: Your {source} account does not hold {amount}.
    confirm: Move {amount} from {source} to {target}?
    set:
      verified: true
      checking: "{checking + if(target == 'checking', amount, -amount)}"
      savings: "{savings + if(target == 'savings', amount, -amount)}"
    action: transfer
    reply: Done. Checking holds {money(checking)}, and savings {money(savings)}.
    next: main

  - type: OsrCommand
    intent: payments
    label: hear your payments
    harmless: true
    when: verified
    phrases: ["(whom|who|what) have I paid", "[list] my payments"]
    samples:
      - what went out of my account today
      - which bills are settled
      - how much have I spent
      - go over my recent activity
    reply: >-
      You have paid {plural(paid, 'payee')}{if(paid, ': ', '')}{list(paid)}.
      That makes {money(spent)}.
    next: main
