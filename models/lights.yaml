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
        slots:
          room: {slotList: rooms, ask: "In which room?", phrases: ["[in] the {room}"]}
        reply: The {room} lights are on.
      - type: OsrCommand
        intent: dim
        phrases: ["dim the {room} [light[s]] to {percent} [percent]"]
        slots:
          room: {slotList: rooms}
          percent: {type: number, min: 0, max: 100}
        reply: The {room} lights are at {percent} percent.
