version: 1
scripts:
  - name: a question for the missing room
    steps:
      - {say: turn on the lights, intent: lightsOn, prompt: "In which room?"}
      - {say: in the hallway, slots: {room: hall}, prompt: The hall lights are on.}

  - name: a room that was just added
    steps:
      - set: {rooms: [kitchen, attic]}
      - {say: dim the attic to 40 percent, intent: dim, slots: {room: attic, percent: 40}}
