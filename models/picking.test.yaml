version: 1
scripts:
  - name: a whole order, with a short bin and an undo
    steps:
      - {say: tote A B twelve thirty four, prompt: "Tote A B 1 2 3 4?"}
      - {say: "yes", talk: pick, prompt: Take 4 blue gloves.}
      - {say: got them, called: [picked], prompt: Take 10 packing tape.}
      - {say: there are only seven, called: [counted], datapool: {missing: 3}}
      - {say: undo that, restore: true, intent: undo, called: [unpicked], datapool: {missing: 0, position: 2}}
      - {say: got them, prompt: Take 2 safety glasses.}
      - {say: what is line four, prompt: Line 4 is cable ties.}
      - {say: the bin is empty, slots: {found: 0}}
      - {say: got them, talk: finish, prompt: with 2 pieces missing}
      - {say: close the order, talk: closed, called: [closeOrder]}
      - {say: sign off, intent: null}

  - name: more than was ordered
    steps:
      - {say: tote A B twelve thirty four}
      - {say: "yes"}
      - {say: found nine, complete: false, prompt: The order has only 4.}
      - {say: three, complete: true, datapool: {missing: 1}}
