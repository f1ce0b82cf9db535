# A clinic's appointment line. All of its people and times are made up.
# It runs with no host program. A real one returns the free times from `freeTimes` and the caller's
# own appointments from `ownVisits`, and keeps its calendar in `book`, `move` and `cancelVisit`.
version: 1
name: clinic
commands: [cancel, help, repeat, back]
settings: {actionTimeout: 10}

rejectSamples:
  - what is the weather like
  - I'd like to order a pizza

datapool:
  doctors:
    - {value: Dana Whitlock, say: [doctor Whitlock]}
    - {value: Priya Raman, say: [doctor Raman]}
    - {value: Tom Morgan, say: [doctor Morgan]}
  free:
    - {value: Monday at 9 AM with Dana Whitlock, when: Monday at 9 am, doctor: Dana Whitlock, length: 20 minutes}
    - {value: Monday at 2:30 PM with Priya Raman, when: Monday at 2:30 pm, doctor: Priya Raman, length: 20 minutes}
    - {value: Tuesday at 11 AM with Tom Morgan, when: Tuesday at 11 am, doctor: Tom Morgan, length: 40 minutes}
    - {value: Tuesday at 4 PM with Dana Whitlock, when: Tuesday at 4 pm, doctor: Dana Whitlock, length: 20 minutes}
    - {value: Thursday at 10:15 AM with Priya Raman, when: Thursday at 10:15 am, doctor: Priya Raman, length: 20 minutes}
    - {value: Friday at 8:30 AM with Tom Morgan, when: Friday at 8:30 am, doctor: Tom Morgan, length: 20 minutes}
    - {value: Friday at 3 PM with Priya Raman, when: Friday at 3 pm, doctor: Priya Raman, length: 40 minutes}
  booked:
    - {value: Wednesday at 5 PM with Dana Whitlock, when: Wednesday at 5 pm, doctor: Dana Whitlock}
    - {value: Thursday at 1 PM with Tom Morgan, when: Thursday at 1 pm, doctor: Tom Morgan}
  birthDate: null

rules:
  visit: "(appointment|visit|check up|checkup)"
  wishes: "([with {doctor}]; [[on|for] {period}])"

talks:
  main:
    prompt: [This is the clinic. How can I help?, Is there anything else?]
    help: You can book, move or cancel an appointment, ask about the clinic, or talk to a person.
    giveUp: reception
    spidgets:
      - type: OsrCommand
        intent: book
        label: book an appointment
        phrases:
          - "(book|make|schedule) (a|an) <visit> <wishes>"
          - "see {doctor} [[on] {period}]"
        samples:
          - I need an appointment
          - I need to see a doctor
          - I'd like to come in {period}
          - can I see {doctor} {period}
          - is {doctor} free {period}
          - when is {doctor} available
          - do you have anything {period}
          - can you fit me in
          - I'm not feeling well and want to be seen
          - have you got an opening with {doctor}
          - I'm due for a check up
          - what is the next free appointment
          - I have a pain in my back and want it looked at
          - I've had a cough for a week
          - my ankle is swollen, can someone examine it
          - I'm calling to get my daughter seen
          - I was asked to come back for a follow up
          - I need a vaccination
          - are there any openings {period}
          - I'd like to make another appointment
          - my doctor told me to book a blood test
          - could I get in to see somebody soon
          - I need a new appointment for something else
          - I'm a new patient
        slots:
          doctor: &doctor
            slotList: doctors
            phrases: ["with {doctor}"]
          period: &period
            type: period
            label: day
          born: &born
            type: date
            label: date of birth
            min: 1900-01-01
            max: today
            default: "{birthDate}"
            ask: What is your date of birth?
            phrases: ["I was born [on] {born}"]
            recognizedSlot: birthDate
          time: &time
            slotList: free
            where: {doctor: "{doctor}", when: "{period}"}
            offer: 3
            fetch: freeTimes
            ask: Which would you like?
        confirm: "{time}. Shall I book it?"
        set: {free: "{free - time}", booked: "{booked + time}"}
        action: book
        reply: You are booked for {time}.
        next: main

      - type: OsrCommand
        intent: move
        label: move an appointment
        phrases:
          - "(move|change|reschedule) (my|an) <visit> [with {withWhom}] [on {day}] [to {period}]"
        samples:
          - I need to reschedule
          - I need a different time for my appointment
          - can I come on another day
          - I can't make my appointment on {day} and need a new one
          - could we push my visit back to {period}
          - I'd like to move my {day} appointment
          - I want to swap my appointment for one {period}
          - something has come up, can we find a new time
          - could my appointment be earlier
          - can you bring my visit forward
          - I have to postpone my appointment
          - the time I have no longer suits me
          - I'd rather reschedule it
        slots:
          withWhom: &withWhom
            slotList: doctors
            label: doctor you are booked with
          day: &day
            type: period
            label: day you are booked for
          period: {type: period, label: new day, phrases: ["to {period}"]}
          born: *born
          visit: &visit
            slotList: booked
            label: appointment
            where: {doctor: "{withWhom}", when: "{day}"}
            offer: 3
            fetch: ownVisits
            ask: Which appointment do you mean?
          time:
            slotList: free
            label: new time
            where: {when: "{period}"}
            offer: 3
            fetch: freeTimes
            ask: Which would you like instead?
        confirm: Shall I move {visit} to {time}?
        set: {free: "{free - time + visit}", booked: "{booked - visit + time}"}
        action: move
        reply: You are now booked for {time}.
        next: main

      - type: OsrCommand
        intent: cancelVisit
        label: cancel an appointment
        phrases: ["cancel (my|an) <visit> [with {withWhom}] [on {day}]"]
        samples:
          - I need to cancel my {day} appointment
          - I want to call off my visit
          - I won't be coming {day}
          - I don't need my appointment any more
          - please take me off the schedule of {withWhom}
          - I can't make it to my appointment, please cancel it
          - drop my booking
          - I'm better now and won't need the appointment
          - I have to cancel
          - please give my slot to someone else
          - I'm away and can't keep my appointment
        slots:
          withWhom: *withWhom
          day: *day
          born: *born
          visit: *visit
        confirm: Shall I cancel {visit}?
        set: {free: "{free + visit}", booked: "{booked - visit}"}
        action: cancelVisit
        reply: I have cancelled it.
        next: main

      - type: OsrCommand
        intent: finish
        label: end the call
        phrases: ["(goodbye|that's all|nothing else)"]
        samples: [bye, I'm done, "no, that's everything", "that's all I needed, thanks", "no thank you", "you've been a great help, goodbye", "have a nice day", "no, that will be all"]
        next: end
  reception:
    prompt: I will put you through to the reception.
    action: handOver
    final: true
  end:
    prompt: Thank you for calling. Goodbye.
    final: true

# These can be asked at any time. A form that they interrupt goes on afterwards.
spidgets:
  - type: OsrCommand
    intent: hours
    label: hear our opening hours
    harmless: true
    phrases: ["when are you open"]
    samples:
      - what are your opening hours
      - what time do you close
      - are you open on Saturdays
      - how late are you open
      - do you open at the weekend
      - what time does the clinic open in the morning
    reply: We are open from 8 AM to 6 PM, Monday to Friday.
  - type: OsrCommand
    intent: address
    label: hear our address
    harmless: true
    phrases: ["where are you"]
    samples:
      - what is your address
      - where is the clinic
      - how do I get there
      - which street are you on
      - where do I have to go
      - can you give me directions
    reply: We are at 12 Larch Street.
  - type: OsrCommand
    intent: parking
    label: hear about parking
    harmless: true
    phrases: ["is there parking"]
    samples:
      - where can I park
      - do you have a car park
      - is parking free
      - can I leave my car nearby
      - how much does it cost to park
      - are there spaces for patients
    reply: There is free parking behind the building.
  - type: OsrCommand
    intent: insurance
    label: hear about insurance
    harmless: true
    phrases: ["do you take insurance"]
    samples:
      - is it covered by my plan
      - which insurers do you accept
      - how much does a visit cost
      - do I have to pay anything
      - what do I need to bring
      - should I bring my insurance card
    reply: We take all insurance plans. Please bring your card.
  - type: OsrCommand
    intent: askForPerson
    label: talk to a person
    key: "0"
    phrases: ["(talk|speak) (to|with) (someone|a person|the reception)"]
    samples:
      - get me a human
      - is there a real person there
      - put me through to the front desk
      - operator
      - I'd like to talk to the receptionist
      - I need my test results
      - I have a question about my prescription
      - can somebody help me in person
    next: reception
