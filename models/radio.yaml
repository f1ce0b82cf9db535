# The radio scenario of Ranzenberger, Hacker and Weilhammer, with their 25 call signs.
version: 1
name: radio
sentences: sentences/radio.csv

datapool:
  stations: {file: lists/radio-stations.csv, column: name}
  tuned: null
  heard: null
  hypotheses: []

rules:
  polite: "[please|(can|could|would) you [please]|I (want|need) to|I'd like to]"
  end: "[for me|now] [please]"
  station: "[[the] [radio] (station|channel)] {station}"
  favorites: "(my|the) (favorites|presets)"

initial: main
talks:
  main:
    prompt: Which station would you like?
    spidgets:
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
