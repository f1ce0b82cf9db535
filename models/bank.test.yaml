version: 1
now: 2030-05-06 08:00
scripts:
  - name: a wrong PIN, and then the right one
    steps:
      - {say: what is my balance, slots: {account: checking}, prompt: Please say or key in your PIN.}
      - {say: one three five seven, complete: false, prompt: "That PIN is wrong. Your four digit PIN, please."}
      - say: two four six eight
        called: [checkPin]
        prompt: Your checking account holds 1250 dollars and 40 cents. What else can I do?
      - {say: how much is in my savings account, called: [], prompt: holds 3000 dollars. Anything else?}
      - {say: what is my account number, prompt: "4 0 7 1, 2 2 9 0"}

  - name: three wrong PINs on the keypad
    steps:
      - {press: "1", intent: balance}
      - {press: "1111#", prompt: That PIN is wrong.}
      - {press: "24681#", prompt: That is not possible. I need 4 digits.}
      - {press: "2222#", prompt: That PIN is wrong.}
      - {press: "3333#", prompt: Please visit a branch, datapool: {verified: false}}

  - name: the host refuses a PIN
    steps:
      - {say: check my savings balance, prompt: PIN}
      - press: "2468"
        host: {checkPin: {returns: This card is blocked.}}
        prompt: This card is blocked.
        datapool: {verified: false}

  - name: too little money, told only after the PIN
    steps:
      - {say: pay the landlord two thousand dollars, prompt: Please say or key in your PIN.}
      - {press: "2468#", prompt: "holds only 1250 dollars and 40 cents. How much?"}
      - {press: "900*15#", prompt: "Pay 900 dollars and 15 cents to the landlord on Monday, May 6?"}
      - {press: "1", complete: true, datapool: {checking: 350.25 USD}}
      - {say: send forty dollars to the dentist tomorrow, prompt: "on Tuesday, May 7?"}
      - {say: "yes", called: [pay], prompt: That leaves 310 dollars and 25 cents.}
      - say: who have I paid
        prompt: "2 payees: the landlord and the dentist. That makes 940 dollars and 15 cents."

  - name: a payment that times out, and one that fails
    steps:
      - set: {verified: true}
      - {say: pay the water company sixty dollars, prompt: Pay 60 dollars}
      - say: "yes"
        host: {pay: {timesOut: true}}
        error: timed out after 5 s
        prompt: Sorry, that is taking too long.
        datapool: {checking: 1250.40 USD, spent: 0}
      - {say: move fifty dollars to savings, prompt: "from checking to savings?"}
      - say: "yes"
        host: {transfer: {fails: the ledger is closed}}
        error: the ledger is closed
        prompt: Sorry, that did not work.
        datapool: {savings: 3000.00 USD}

  - name: a restore in the middle of a form
    steps:
      - set: {verified: true}
      - {say: pay the phone company, prompt: "How much?"}
      - {restore: true, prompt: "How much?"}
      - {say: thirty five dollars, prompt: Pay 35 dollars to the phone company}
      - {restore: true, say: "yes", complete: true, datapool: {checking: 1215.40 USD}}

  - name: a saved session does not hold the PIN
    steps:
      - {say: move two hundred dollars to checking, prompt: PIN}
      - {press: "2468", prompt: "Move 200 dollars from savings to checking?"}
      - {restore: true, prompt: PIN}
      - {press: "2468", prompt: "Move 200 dollars from savings to checking?"}
      - {say: "yes", prompt: "Checking holds 1450 dollars and 40 cents, and savings 2800 dollars."}

  - name: one slot is checked against another
    steps:
      - set: {verified: true}
      - {say: transfer ten dollars from savings to savings, prompt: "it comes from. To which account?"}
      - {say: my checking account, prompt: "Move 10 dollars from savings to checking?"}

  - name: an adviser interrupts a form
    steps:
      - set: {verified: true}
      - {say: I want to speak to an adviser, called: [requestAdviser]}
      - {say: pay the dentist, prompt: "How much?"}
      - {set: {department: card services}, event: adviserFree, talk: adviser, prompt: from card services}
      - {restore: true, say: not now, talk: main, prompt: "All right. What amount?"}
      - {event: adviserFree, talk: adviser}
      - {event: adviserGone, talk: main, prompt: "another call. How much?"}
      - {event: adviserFree}
      - {press: "1", called: [connect], prompt: "let us go on. What amount?"}
      - {say: eighty dollars, prompt: Pay 80 dollars to the dentist}
