# Calls, messages, radio, climate and navigation. The host replaces `contacts` when a phone is
# paired, and `stations` as the car moves. `places` may hold a million entries.
version: 1
name: car
sentences: sentences/car.csv
commands: [cancel, help, repeat, back]

# What drivers ask that is close to a command here, and is none.
rejectSamples:
  - what will the weather be like
  - is it going to get cold this weekend
  - how warm is it outside
  - how much fuel is left
  - when is the next service due
  - what is the time
  - open the windows
  - call me a taxi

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
  temperature: 70
  amenities:
    - {value: gas station, say: [gas, fuel, petrol station]}
    - {value: charging station, say: [charger]}
    - {value: parking, say: [parking lot, place to park]}
    - {value: restaurant, say: [food, place to eat]}
    - {value: cafe, say: [coffee, coffee shop]}
    - {value: rest area, say: [restroom, bathroom]}
    - {value: hotel, say: [motel, place to stay, somewhere to stay]}
    - hospital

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
        samples:
          - get {contact} on the line
          - I need a word with {contact}
          - try {contact}
          - see if {contact} picks up
          - get hold of {contact}
          - ring up {contact} on the phone
          - can I talk to {contact}
          - reach {contact} by phone
          - give {contact} a buzz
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
        samples:
          - let {contact} know that {message}
          - let {contact} know {message}
          - tell {contact} {message}
          - shoot {contact} a text
          - drop {contact} a message
          - send a text to {contact} saying {message}
          - write to {contact} that {message}
          - send an SMS to {contact}
        slots:
          contact: {slotList: contacts, phrases: ["to {contact}"]}
          message: {type: dictation, ask: "What is the message?", phrases: ["say {message}"]}
        confirm: 'To {contact}: "{message}" Shall I send it?'
        reply: Sent to {contact}.
      - type: OsrCommand
        intent: email
        phrases:
          - "<polite> email {contact} <end>"
          - "<polite> ((send|write|compose|start) an|new) email (to|for) {contact} <end>"
          - "<polite> (send|write) {contact} an email <end>"
        samples:
          - shoot {contact} an email
          - draft a mail to {contact}
          - I owe {contact} an email
          - mail {contact}
        slots:
          contact: {slotList: contacts}
        reply: Starting an email to {contact}.
      - type: OsrCommand
        intent: forward
        phrases:
          - "<polite> forward [it|that|this|(this|that|the) (message|email)] to {contact} <end>"
          - "<polite> (pass (this|it) on to|share (this|that) [message] with) {contact} <end>"
        samples:
          - send this on to {contact}
          - "{contact} should see this"
          - pass that message along to {contact}
        slots:
          contact: {slotList: contacts}
        reply: Forwarding to {contact}.
      - type: OsrCommand
        intent: showContact
        harmless: true
        phrases:
          - "<polite> (show [me]|open|display) [the contact|the (details|number|address) of] {contact} <end>"
          - "<polite> (look up|find|search for) {contact} [in (my|the) (contacts|address book)] <end>"
          - "(what is|what's) the (number|address) of {contact}"
        samples:
          - what number do I have for {contact}
          - where does {contact} live
          - pull up the card for {contact}
          - who is {contact}
          - give me the phone number for {contact}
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
        samples:
          - I feel like some {station}
          - put {station} on
          - stick {station} on
          - flip over to {station}
          - can we listen to {station}
          - let's have {station}
          - get {station} on the radio
          - I'm in the mood for {station}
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
        samples:
          - keep {station} for later
          - "{station} belongs in my favorites"
          - I love {station}, save it
          - set {station} as a preset
        slots:
          station: {slotList: stations}
        reply: Saved {station}.
      - type: OsrCommand
        intent: removeStation
        phrases:
          - "<polite> (remove|delete|forget|drop) <station> [from <favorites>] <end>"
          - "<polite> take <station> off <favorites> <end>"
        samples:
          - get rid of {station}
          - I don't want {station} in my favorites any more
          - clear the preset for {station}
        slots:
          station: {slotList: stations}
        reply: Removed {station}.
      - type: OsrCommand
        intent: stationInfo
        harmless: true
        phrases:
          - "(what's|(what|which) [song|show] is) [playing] on <station> [now]"
          - "<polite> (tell me|(show|give me) (information|details)) about <station>"
          - "<polite> show the (program|schedule) (of|for) <station>"
        samples:
          - what are they playing on {station}
          - who is singing on {station}
          - what program does {station} have right now
        slots:
          station: {slotList: stations}
        reply: Here is what is on {station}.
      - type: OsrCommand
        intent: nextStation
        label: go to the next station
        harmless: true
        phrases:
          - "<polite> [(skip|go) to the] next (station|channel) <end>"
        samples:
          - find something else to listen to
          - change the station
          - I don't like this station
          - skip this
          - try another channel
          - what else is on
          - I'm tired of this song
        reply: Looking for the next station.
      - type: OsrCommand
        intent: radioOn
        phrases:
          - "<polite> (turn|switch) (on; the radio) <end>"
        samples:
          - play some music
          - let's have some radio
          - put some music on
          - I feel like listening to something
          - start the radio
        reply: The radio is on.
      - type: OsrCommand
        intent: previousStation
        label: go back one station
        harmless: true
        phrases:
          - "<polite> [go [back] to the] (previous|last) (station|channel) <end>"
        samples:
          - put the other station back on
          - I liked the one before
          - back to what was just playing
        reply: Going back one station.
      - type: OsrCommand
        intent: radioOff
        phrases:
          - "<polite> (turn|switch) (off; the radio) <end>"
          - "<polite> stop the (radio|music) <end>"
        samples:
          - kill the radio
          - enough music
          - no more radio
          - shut the music off
          - I've had enough of the radio
          - cut the music
          - I don't want to listen any more
        set: {tuned: null}
        reply: The radio is off.
      - type: OsrCommand
        intent: setVolume
        phrases:
          - "<polite> [(set|turn) the] volume [to] {level} <end>"
        samples:
          - put the sound at {level}
          - make the volume {level}
          - turn it (up|down) to {level}
          - turn the (volume|radio|music) (up|down) to {level}
          - loudness level {level}
        slots:
          level: {type: number, min: 0, max: 10, recognizedSlot: volume}
        reply: Volume {volume}.
      - type: OsrCommand
        intent: louder
        label: turn the volume up
        harmless: true
        phrases:
          - "<polite> (louder|volume up|turn (up; (it|the (volume|radio|music)))) <end>"
        samples:
          - it's too quiet
          - I can't hear it
          - crank it up
          - a bit louder
          - raise the volume
          - the music is too soft
          - pump up the sound
          - I can barely hear the radio
        reply: Louder.
      - type: OsrCommand
        intent: quieter
        label: turn the volume down
        harmless: true
        phrases:
          - "<polite> (quieter|volume down|turn (down; (it|the (volume|radio|music)))) <end>"
        samples:
          - it's too loud
          - not so loud
          - a bit softer
          - lower the volume
          - the music is hurting my ears
          - keep it down
          - make it quieter
          - I can't hear myself think
        reply: Quieter.
      - type: OsrCommand
        intent: mute
        phrases:
          - "<polite> mute [it|the (sound|radio|music)] <end>"
        samples:
          - be quiet for a moment
          - silence
          - sound off
          - hush
          - cut the sound for a second
        set: {volume: 0}
        reply: Muted.
      - type: OsrCommand
        intent: setTemperature
        phrases:
          - "<polite> [set the] temperature [to] {degrees} [degrees] <end>"
        samples:
          - make it {degrees} degrees in here
          - put the (heating|air conditioning) at {degrees}
          - I'd like it at {degrees} degrees
          - turn the heat (up|down) to {degrees}
        slots:
          degrees: {type: number, min: 60, max: 85, recognizedSlot: temperature}
        reply: "{temperature} degrees."
      - type: OsrCommand
        intent: warmer
        label: make it warmer
        harmless: true
        phrases:
          - "<polite> ([make it] warmer|turn (up; the heat)) <end>"
        samples:
          - I'm cold
          - it's freezing in here
          - it's a bit chilly
          - more heat
          - warm the car up
          - raise the temperature
          - my hands are like ice
        reply: Warmer.
      - type: OsrCommand
        intent: cooler
        label: make it cooler
        harmless: true
        phrases:
          - "<polite> ([make it] cooler|turn (down; the heat)) <end>"
        samples:
          - I'm hot
          - it's boiling in here
          - it's too warm
          - less heat
          - cool the car down
          - lower the temperature
          - I'm sweating
          - more air conditioning
        reply: Cooler.
      - type: OsrCommand
        intent: findNearby
        phrases:
          - "<polite> find [a|the nearest] {amenity} <end>"
        samples:
          - where is the closest {amenity}
          - is there a {amenity} around here
          - I need a {amenity}
          - take me to a {amenity}
          - we have to stop for {amenity}
          - look for {amenity} nearby
          - we're running low on {amenity}
        slots:
          amenity: {slotList: amenities}
        reply: "Looking nearby for: {amenity}."
      - type: OsrCommand
        intent: arrivalTime
        label: see the arrival time
        phrases:
          - "(when do we arrive|how much (longer|further))"
        samples:
          - are we there yet
          - how long until we get there
          - what time will I arrive
          - how far is it
          - how many miles are left
          - what's our ETA
        reply: The arrival time is on the display.
      - type: OsrCommand
        intent: cancelRoute
        phrases:
          - "<polite> (cancel|stop|end) [the] (route|navigation) <end>"
        samples:
          - I know the way from here
          - no more directions
          - stop guiding me
          - forget the destination
          - turn off the navigation
        set: {destination: null}
        reply: The route is cancelled.
      - type: OsrCommand
        intent: navigate
        phrases:
          - "<polite> ((take|drive) me|navigate|drive) to {place} [[in] {region}] <end>"
        samples:
          - how do I get to {place}
          - get me to {place}
          - I have to go to {place}
          - directions to {place}
          - find a route to {place} in {region}
          - let's head for {place}
          - show me the way to {place}
          - we're going to {place}
          - what's the fastest way to {place}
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
        samples:
          - plan a route
          - I want to go somewhere
          - start the navigation
          - I need directions
          - we're going somewhere in {region}
        slots:
          region: {slotList: regions, label: state, ask: "In which state?", phrases: ["in {region}"]}
          place: *place
        reply: Starting the route to {destination}, {region}.
    talks:
      # Nested, so every command above still works during a call.
      calling:
        spidgets:
          - type: OsrCommand
            intent: hangUp
            phrases: ["<polite> (hang up|end [the] call) <end>"]
            samples:
              - drop the call
              - I'm done talking
              - get off the phone
              - disconnect
              - end it
              - nobody is answering
              - put the phone down
            set: {callee: null}
            reply: The call has ended.
            next: main
