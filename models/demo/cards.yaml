# The demo's model for a real person's recording, cards.flac.
version: 1
datapool:
  ranks: [two, three, four, five, six, seven, eight, nine, ten, jack, queen, king, ace]
  suits: [clubs, diamonds, hearts, spades]
talks:
  main:
    spidgets:
      - type: OsrCommand
        intent: play
        phrases: ["[play] {cards}"]
        slots:
          cards:
            repeat: 13
            group:
              phrases: ["[the] {rank} of {suit}"]
              slots: {rank: {slotList: ranks}, suit: {slotList: suits}}
        reply: "Playing {list(each(cards, 'the {rank} of {suit}'))}."
