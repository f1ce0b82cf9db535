# Rail enquiries at a station kiosk. The 600 town names are real; the timetable is made up.
version: 1
name: kiosk
commands: [cancel, help, repeat, back]

datapool:
  stations: {file: lists/rail-stations.txt}
  timetable: {file: lists/made-up-timetable.csv, column: name}
  train: null
  day: null

rules:
  want: "(I (want|need) to|I'd like to) (go|travel)|[I (want|need)|I'd like|show me|is there] a train|when is the next train"
  from: "[leaving] from {origin}"
  to: "[going] to {destination}"
  day: "[on] {date}"
  hour: "(at|after|around) {time}"

initial: enquiry
talks:
  enquiry:
    prompt: Where would you like to travel?
    help: Say for example, from Boston to New York tomorrow at nine a m.
    noInput:
      - Where would you like to travel?
      - Please speak towards the screen. Say for example, from Boston to New York.
    noMatch:
      - Sorry, where would you like to travel?
      - Sorry again. Please name the station, such as, to New York.
    giveUp: counter
    spidgets:
      - type: OsrCommand
        intent: findTrain
        label: find a train
        phrases:
          - "[<want>] (<from> [<to>]|<to> [<from>]) ([<day>]; [<hour>]) [please]"
          - "<want> [please]"
        samples:
          - how do I get to {destination}
          - I have to be in {destination} {date}
          - I'm in {origin} and want to get to {destination}
          - are there any trains to {destination} around {time}
          - a ticket to {destination} from {origin}
          - what time does the train for {destination} leave
          - I'm heading to {destination} on {date}, starting in {origin}
          - connections between {origin} and {destination}
          - can I get from {origin} to {destination} on {date} at {time}
          - I'm planning a trip
          - what leaves {origin} after {time}
        slots:
          destination: {slotList: stations, ask: "Where are you going?", phrases: [<to>]}
          origin: {slotList: stations, ask: "Where are you leaving from?", phrases: [<from>]}
          date: {type: date, label: day, min: today, ask: "On which day?", phrases: [<day>], recognizedSlot: day}
          time: {type: time, ask: "At what time?", phrases: [<hour>]}
        confirm: From {origin} to {destination} on {date} at {time}. Is that right?
        find:
          list: timetable
          where: {origin: "{origin}", destination: "{destination}"}
          atLeast: {departs: "{time}"}
          into: train
        next:
          - {when: train, talk: found}
          - noTrain
      - type: OsrCommand
        intent: askForStaff
        label: talk to our staff
        phrases:
          - "[I want to] (talk|speak) to (someone|a person)"
        samples:
          - is there anyone who works here
          - get me a human
          - I lost my bag
          - I need a wheelchair
          - where is the ticket counter
          - I'd like a refund
        next: counter
    talks:
      found:
        prompt: >-
          In this made-up timetable, the next train on {day} leaves {train.origin} at
          {train.departs} and reaches {train.destination} at {train.arrives}.
        spidgets:
          - type: OsrCommand
            intent: askFare
            harmless: true
            phrases: ["(how much (is it|is that|does (it|that) cost)|(what is|what's) the (fare|price))"]
            samples:
              - what will that cost me
              - how expensive is the ticket
              - what do I have to pay
              - tell me the price
              - is it cheap
            reply: The made-up fare is {train.fare} dollars.
          - type: OsrCommand
            intent: askDeparture
            harmless: true
            phrases:
              - when does it (leave|depart)
            samples:
              - what time does it go
              - what's the departure time
              - when do I have to be on the platform
            reply: It leaves {train.origin} at {train.departs}.
          - type: OsrCommand
            intent: askArrival
            harmless: true
            phrases:
              - when does it arrive
            samples:
              - what time do I get there
              - what's the arrival time
              - how long does it take
              - when will we be in
            reply: It reaches {train.destination} at {train.arrives}.
          - type: OsrCommand
            intent: otherTrain
            label: choose another train
            phrases: ["(are there|show me) other trains"]
            samples:
              - is there a later train
              - what about an earlier one
              - what other connections are there
              - I'd like a different train
              - what else goes that day
            slots:
              connection:
                slotList: timetable
                where: {origin: "{train.origin}", destination: "{train.destination}"}
                offer: 3
                ask: Which would you like?
                recognizedSlot: train
            next: found
          - type: OsrCommand
            intent: goodbye
            phrases: ["(goodbye|that's all|that is all) [thank you|thanks]"]
            samples:
              - bye
              - I'm done
              - that's everything I needed
              - see you
              - nothing else
            reply: Have a good journey.
            next: enquiry
  noTrain:
    prompt: This made-up timetable has no such train.
    next: enquiry
  counter:
    prompt: Please ask at the ticket counter.
    next: enquiry
