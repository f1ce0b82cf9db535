# A bank's phone line. All of its data is made up, and the PIN is 2468.
# It runs with no host program. A real one would check the PIN in `checkPin`, and not in the model.
version: 1
name: bank
commands: [cancel, help, repeat, back]
include: [bank/payments.yaml, bank/adviser.yaml]
sentences: sentences/bank.csv
settings: {actionTimeout: 10}

datapool:
  accounts:
    - {value: checking, say: [current], number: "4071 2290"}
    - {value: savings, number: "4071 8835"}
  checking: 1250.40 USD
  savings: 3000.00 USD
  madeUpPin: "2468"
  verified: false

rules:
  account: "[my|the] {account} [account]"

talks:
  main:
    prompt: [What can I do for you?, What else can I do?, Anything else?]
    help: >-
      You can ask for your balance, pay a bill, move money or ask for an adviser.
      On the keypad, these are 1, 2, 3 and 0.
    giveUp: staff
  staff:
    prompt: Please visit a branch, where our staff will help you.
    next: main
  end:
    prompt: Thank you for calling.
    final: true

spidgets:
  - type: OsrCommand
    intent: balance
    harmless: true
    key: "1"
    phrases:
      - "[what is|what's|tell me|check] [my|the] [{account}] [account] balance"
      - "[what is|what's] the balance (of|on|in) <account>"
      - "how much [money] (is|do I have) in <account>"
    samples:
      - how much money do I have
      - what have I got left in {account}
      - I'd like to know where my {account} account stands
      - am I in the red
      - how much have I got in {account}
      - has my pay come in
      - what's in {account} right now
      - is there anything left on my account
      - can you look up my funds
      - read me my {account} total
    slots:
      account: {slotList: accounts, default: checking}
      pin:
        type: digits
        min: 4
        max: 4
        secret: true
        requiredWhen: not verified
        ask: [Please say or key in your PIN., "Your four digit PIN, please."]
        phrases: ["[my|the] pin is {pin}"]
        validate: {that: "pin == {madeUpPin}", action: checkPin, message: That PIN is wrong.}
    set: {verified: true}
    reply: Your {account} account holds {money(if(account == 'savings', savings, checking))}.
    next: main

  - type: OsrCommand
    intent: accountNumber
    when: verified
    phrases: ["[what is|what's|tell me] [my|the] [{account}] account number"]
    samples:
      - I need the number of my {account} account
      - which number does my account have
      - read out my account details
      - my employer is asking for my account number
    slots:
      account: {slotList: accounts, default: checking}
    reply: Your {account} account has the number {digits(account.number)}.
    next: main

  - type: OsrCommand
    intent: goodbye
    phrases: ["(goodbye|that's all|that is all)"]
    samples: [bye, I'm done, nothing else, that's everything for today]
    set: {verified: false}
    next: end
