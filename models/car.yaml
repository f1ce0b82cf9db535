# Calls, messages, radio and navigation. The host program replaces `contacts` when a phone is
# paired, and `stations` as the car moves. `places` may hold a million entries.
version: 1
name: car
sentences: sentences/car.csv
commands: [cancel, help, repeat, back]

datapool:
  contacts: {file: lists/contacts.txt}
  callee: null
  stations: {file: lists/radio-stations.csv, column: name}
  tuned: null
  heard: null
  hypotheses: []
  volume: 4
  regions: {file: lists/regions.txt}
  places: {file: lists/places.csv, column: name}
  destination: null

rules:
  polite: "[please|(can|could|would) you [please]|I (want|need) to|I'd like to]"
  end: "[for me|now] [please]"
  text: "(text|message|text message)"
  station: "[[the] [radio] (station|channel)] {station}"
  favorites: "(my|the) (favorites|presets)"

initial: main
talks:
  main:
    prompt: What can I do for you?
    help: You can call, text or email a contact, play a radio station, or enter a destination.
    noInput:
      - I did not hear you.
      - I still hear nothing. Say help to learn what you can say.
    spidgets:
      - type: OsrCommand
        intent: call
        phrases:
          - "<polite> (call|phone|ring|dial) {contact} [back] <end>"
          - "<polite> (give {contact} a (call|ring)|(make|place) a call to {contact}) <end>"
          - "<polite> (talk|speak) (to|with) {contact} <end>"
          - "<polite> ((connect me|put me through) to {contact}|get {contact} on the phone) <end>"
        slots:
          contact: {slotList: contacts, recognizedSlot: callee}
        utterance: heard
        nBestList: hypotheses
        reply: Calling {callee}.
        next: calling
      - type: OsrCommand
        intent: message
        phrases:
          - "<polite> (text|message) {contact} <end>"
          - "<polite> ((send|write|compose) a|new) <text> (to|for) {contact} <end>"
          - "<polite> (send|write) {contact} a <text> <end>"
          - "<polite> (tell|text|message) {contact} (that|saying) {message}"
        slots:
          contact: {slotList: contacts, phrases: ["to {contact}"]}
          message: {type: dictation, ask: "What is the message?", phrases: ["say {message}"]}
        confirm: "To {contact}: {message} - shall I send it?"
        reply: Sent to {contact}.
      - type: OsrCommand
        intent: email
        phrases:
          - "<polite> email {contact} <end>"
          - "<polite> ((send|write|compose|start) an|new) email (to|for) {contact} <end>"
          - "<polite> (send|write) {contact} an email <end>"
        slots:
          contact: {slotList: contacts}
        reply: Starting an email to {contact}.
      - type: OsrCommand
        intent: forward
        phrases:
          - "<polite> forward [it|that|this|(this|that|the) (message|email)] to {contact} <end>"
          - "<polite> (pass (this|it) on to|share (this|that) [message] with) {contact} <end>"
        slots:
          contact: {slotList: contacts}
        reply: Forwarding to {contact}.
      - type: OsrCommand
        intent: showContact
        phrases:
          - "<polite> (show [me]|open|display) [the contact|the (details|number|address) of] {contact} <end>"
          - "<polite> (look up|find|search for) {contact} [in (my|the) (contacts|address book)] <end>"
          - "(what is|what's) the (number|address) of {contact}"
        slots:
          contact: {slotList: contacts}
        reply: Here is {contact}.
      - type: OsrCommand
        intent: tune
        phrases:
          - "<polite> (play|select|(switch|turn|put) on) <station> [on the radio] <end>"
          - "<polite> (switch|change|listen|tune [in]) to <station> <end>"
          - "<polite> go to [the] (station|channel) {station} <end>"
          - "<polite> (tune|set|change|switch) the (radio|station|channel) to <station> <end>"
          - "<polite> [let me] hear <station> <end>"
        slots:
          station: {slotList: stations, recognizedSlot: tuned}
        utterance: heard
        nBestList: hypotheses
        reply: Playing {tuned}.
      - type: OsrCommand
        intent: saveStation
        phrases:
          - "<polite> (save|store|remember|bookmark) <station> [as a (favorite|preset)] <end>"
          - "<polite> (add|put) <station> (to|in) <favorites> <end>"
          - "<polite> make <station> a (favorite|preset) <end>"
        slots:
          station: {slotList: stations}
        reply: Saved {station}.
      - type: OsrCommand
        intent: removeStation
        phrases:
          - "<polite> (remove|delete|forget|drop) <station> [from <favorites>] <end>"
          - "<polite> take <station> off <favorites> <end>"
        slots:
          station: {slotList: stations}
        reply: Removed {station}.
      - type: OsrCommand
        intent: stationInfo
        phrases:
          - "(what's|(what|which) [song|show] is) [playing] on <station> [now]"
          - "<polite> (tell me|(show|give me) (information|details)) about <station>"
          - "<polite> show the (program|schedule) (of|for) <station>"
        slots:
          station: {slotList: stations}
        reply: Here is what is on {station}.
      - type: OsrCommand
        intent: nextStation
        phrases:
          - "<polite> [(skip|go) to the] next (station|channel) <end>"
        reply: Looking for the next station.
      - type: OsrCommand
        intent: radioOff
        phrases:
          - "<polite> (turn|switch) (off; the radio) <end>"
          - "<polite> stop the (radio|music) <end>"
        set: {tuned: null}
        reply: The radio is off.
      - type: OsrCommand
        intent: setVolume
        phrases:
          - "<polite> [(set|turn) the] volume [to] {level} <end>"
        slots:
          level: {type: number, min: 0, max: 10, recognizedSlot: volume}
        reply: Volume {volume}.
      - type: OsrCommand
        intent: navigate
        phrases:
          - "<polite> ((take|drive) me|navigate|drive) to {place} [[in] {region}] <end>"
        slots:
          region: {slotList: regions}
          place: &place
            slotList: places
            where: {state: "{region}"}
            pick: 8
            ask: Which place?
            recognizedSlot: destination
        reply: Starting the route to {destination}.
      - type: OsrCommand
        intent: enterDestination
        phrases: ["<polite> (enter|set) [a] [new] destination [in {region}] <end>"]
        slots:
          region: {slotList: regions, ask: "In which state?", phrases: ["in {region}"]}
          place: *place
        reply: Starting the route to {destination}, {region}.
    talks:
      # Nested, so every command above still works during a call.
      calling:
        spidgets:
          - type: OsrCommand
            intent: hangUp
            phrases: ["<polite> (hang up|end [the] call) <end>"]
            set: {callee: null}
            reply: The call has ended.
            next: main
