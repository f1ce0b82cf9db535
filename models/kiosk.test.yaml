version: 1
now: 2030-05-06 08:00
scripts:
  - name: everything in one sentence
    steps:
      - say: I want to go from Boston to New York tomorrow at nine in the morning
        slots: {origin: Boston, destination: New York, date: 2030-05-07, time: "09:00"}
        prompt: "Is that right?"
      - {say: "yes", talk: found, prompt: leaves Boston at 09}
      - {say: how much does it cost, intent: askFare, prompt: made-up fare}

  - name: questions for what is missing, and a correction
    steps:
      - {say: a train to Philadelphia, prompt: "Where are you leaving from?"}
      - {say: from New York on Friday, prompt: "At what time?"}
      - {say: half past two in the afternoon, prompt: "to Philadelphia on Friday, May 10 at 14:30"}
      - {say: "no, to Washington", prompt: From New York to Washington}
      - {say: that's right, talk: found, datapool: {train.destination: Washington}}

  - name: a pick list for two towns with one name
    steps:
      - set:
          stations:
            - {value: Portland, state: Maine}
            - {value: Portland, state: Oregon}
            - Boston
      - {say: from Boston to Portland, prompt: "1, Portland (Maine); 2, Portland (Oregon)"}
      - {say: number two, prompt: "On which day?"}
      - {say: June third at noon, slots: {origin: Boston, destination: Portland, date: 2030-06-03, time: "12:00"}}
      - {say: "yes", prompt: no such train, talk: enquiry}

  - name: silence, then a cancel
    steps:
      - {say: I'd like to travel to Chicago, prompt: "Where are you leaving from?"}
      - {say: "", intent: null, prompt: "Where are you leaving from?"}
      - {say: cancel, prompt: "Cancelled. Where would you like to travel?"}

  - name: another train
    steps:
      - {say: from Boston to New York tomorrow at nine in the morning}
      - {say: "yes"}
      - {say: are there other trains, prompt: "I have the 06:45 train; the 09:00 train; or the 14:45 train."}
      - {say: the afternoon one, prompt: leaves Boston at 14}
