version: 1
scripts:
  - name: a call, then hanging up
    steps:
      - {say: call Alisa McGee, intent: call, slots: {contact: Alisa McGee}, prompt: Calling Alisa McGee., talk: calling}
      - {say: end the call, intent: hangUp, talk: main, datapool: {callee: null}}

  - name: a message with a correction
    steps:
      - {say: send a message to Dylan McKenzie, intent: message, prompt: "What is the message?"}
      - {say: I will be home for dinner, prompt: Shall I send it}
      - {say: "no, to Sheri McMahon", prompt: To Sheri McMahon}
      - {say: "yes", slots: {contact: Sheri McMahon, message: I will be home for dinner}, prompt: Sent to Sheri McMahon.}

  - name: a pick list for two contacts with one name
    steps:
      - set:
          contacts:
            - {value: Alisa McGee, number: home}
            - {value: Alisa McGee, number: work}
            - Dylan Zavala
      - {say: call Alisa McGee, prompt: "1, Alisa McGee (home); 2, Alisa McGee (work)"}
      - {say: the second one, talk: calling, datapool: {callee.number: work}}

  - name: the stations change on the road
    steps:
      - {say: play KNCT, slots: {station: KNCT}}
      - set: {stations: [WXRT, WGN, Kiss 102.7]}
      - {say: switch to kiss one oh two point seven, slots: {station: Kiss 102.7}}
      - {say: play KNCT, intent: null, datapool: {tuned: Kiss 102.7}}
      - {say: set the volume to seven, datapool: {volume: 7}}

  - name: silence, then a cancel
    steps:
      - {say: "", intent: null, prompt: I did not hear you.}
      - {say: "", prompt: I still hear nothing.}
      - {say: text Jerri McDaniel, prompt: "What is the message?"}
      - {say: cancel, intent: cancel, prompt: "Cancelled. What can I do for you?"}

  - name: a destination by region, and one from a list of eight
    steps:
      - {say: enter a destination, prompt: "In which state?"}
      - {say: Oregon, prompt: "Which place?"}
      - {say: Portland, datapool: {destination.state: Oregon}}
      - {say: take me to Springfield, prompt: "8, Springfield (Virginia)"}
      - {say: number three, datapool: {destination.state: Missouri}}
      - {say: drive to Salem in Massachusetts, datapool: {destination.state: Massachusetts}}
