version: 1
name: lights
commands: [cancel, help]

datapool:
  rooms: [kitchen, bedroom, living room, {value: hall, say: [hallway]}]

talks:
  main:
    prompt: What shall I do with the lights?
    spidgets:
      - type: OsrCommand
        intent: lightsOn
        phrases: ["(turn|switch) on the [{room}] light[s]"]
        samples:
          - it's dark in the {room}
          - I need light in the {room}
          - light up the {room}
          - I can't see a thing in here
          - "{room} lights on"
          - put the lights on in the {room}
          - turn the {room} lamp on
        slots:
          room: {slotList: rooms, ask: "In which room?", phrases: ["[in] the {room}"]}
        reply: The {room} lights are on.
      - type: OsrCommand
        intent: lightsOff
        phrases:
          - "(turn|switch) off the [{room}] light[s]"
        samples:
          - kill the lights in the {room}
          - make the {room} dark
          - lights out
          - I don't need the light in the {room} any more
          - "{room} lights off"
          - put the lights out in the {room}
          - turn the {room} lamp off
        slots:
          room: {slotList: rooms, ask: "In which room?", phrases: ["[in] the {room}"]}
        reply: The {room} lights are off.
      - type: OsrCommand
        intent: dim
        phrases: ["dim the {room} [light[s]] to {percent} [percent]"]
        samples:
          - set the {room} lights to {percent} percent
          - bring the {room} (down|up) to {percent} percent
          - "{percent} percent brightness in the {room}"
          - make the {room} {percent} percent bright
        slots:
          room: {slotList: rooms}
          percent: {type: number, min: 0, max: 100}
        reply: The {room} lights are at {percent} percent.
