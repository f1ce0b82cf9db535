# Part of bank.yaml: an adviser calls back, whatever the caller is doing by then.
datapool:
  department: customer service

spidgets:
  - type: OsrCommand
    intent: askForAdviser
    label: talk to an adviser
    key: "0"
    phrases: ["[I want to] (talk|speak) to (an adviser|someone|a person)"]
    samples:
      - get me a human
      - is there a real person there
      - I have lost my card
      - I'd like to make a complaint
      - put me through to your staff
    action: requestAdviser
    reply: I will tell you when an adviser is free.
    next: main

events:
  adviserFree: {next: adviser}
  adviserGone: {reply: The adviser has had to take another call., resume: true}

talks:
  adviser:
    prompt: An adviser from {department} is free. Do you want to talk now? Say yes or no, or press 1 or 2.
    spidgets:
      - type: OsrCommand
        intent: takeCall
        key: "1"
        phrases: ["yes [please]", put them through]
        action: connect
        reply: Now that you have talked, let us go on.
        resume: true
      - type: OsrCommand
        intent: declineCall
        key: "2"
        phrases: ["no [thanks]", not now, later]
        reply: All right.
        resume: true
