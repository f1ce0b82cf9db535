# A hands-free pick list in a warehouse. The order is made up.
# A host program would set `lines`, and keep its stock in `picked`, `counted` and `unpicked`.
version: 1
name: picking
commands: [cancel, help, repeat]
settings: {preset: headset}

datapool:
  lines:
    - {value: blue gloves, bin: "aisle 3, bin 12", count: 4}
    - {value: packing tape, bin: "aisle 3, bin 40", count: 10}
    - {value: safety glasses, bin: "aisle 7, bin 5", count: 2}
    - {value: cable ties, bin: "aisle 9, bin 21", count: 25}
  position: 1
  line: null
  missing: 0
  tote: null

talks:
  start:
    prompt: Which tote are you filling?
    help: Say the code on your tote. It has two letters and four digits.
    spidgets:
      - type: OsrCommand
        intent: startOrder
        label: start the order
        phrases: ["[tote] {code}", "(start|begin) [picking|the order] [with [tote] {code}]"]
        samples: ["it's {code}", "my tote is {code}", "I have tote {code}", "the label says {code}", "first tote is {code}", "new tote {code}", "let's do {code}", "I'm ready", "let's go"]
        slots:
          code: {type: code, pattern: AA9999, label: tote, ask: "Which tote?", recognizedSlot: tote}
        confirm: Tote {digits(code)}?
        next: nextLine
  nextLine:
    set: {line: "{item(lines, position)}"}
    next: [{when: line, talk: pick}, finish]

  working:
    spidgets:
      - type: OsrCommand
        intent: readLine
        label: hear a line
        harmless: true
        phrases:
          - "(what is|what's|read) (line|item) [number] {n}"
        samples: ["tell me about item {n}", "what do I need for line {n}"]
        slots:
          n: {type: number, min: 1, max: 99, label: line, validate: {that: "n <= {count(lines)}", message: "The order has only {plural(lines, 'line')}."}}
        reply: Line {n} is {item(lines, n)}.
      - type: OsrCommand
        intent: progress
        label: hear what is left
        harmless: true
        phrases: ["how many (lines|items) are left"]
        samples: [how far am I, how much is left, am I nearly done, how many more lines, "how many to go"]
        reply: "{plural(count(lines) - position + 1, 'line')} to go."
    talks:
      pick:
        prompt: "{line.bin}. Take {line.count} {line}."
        help: Say done when you have them, or how many you have found. You can also say skip or undo.
        spidgets:
          - type: OsrCommand
            intent: picked
            label: all picked
            phrases: ["(done|picked|next|got (it|them))"]
            samples: [I have them all, "okay, next one", they are in the tote, all there, "what's next", finished with that one, check, "that's all of them", "they're in", "I got everything", "got both", "found them, all good", "I put them in"]
            set: {position: "{position + 1}"}
            action: picked
            next: nextLine
            undo: {set: {position: "{position - 1}"}, action: unpicked, reply: Undone., next: nextLine}
          - type: OsrCommand
            intent: count
            label: report a count
            phrases:
              - "[(picked|got|found)] [only] {found}"
              - {say: "(skip [it]|[the] bin is empty|none)", slots: {found: 0}}
            samples:
              - there are only {found}
              - I could only find {found} of them
              - just {found} left here
              - I took {found}
              - I have {found}
              - there aren't enough
              - the bin is short
              - "{found} is all there is"
              - I'm taking {found}
              - we're short, just {found}
              - some are damaged, so {found}
              - "{found} out of the lot"
              - there's really only {found} here
              - {say: there are none left, slots: {found: 0}}
              - {say: "I can't find them", slots: {found: 0}}
              - {say: skip this line, slots: {found: 0}}
              - {say: "I can't find any here", slots: {found: 0}}
              - {say: "there's nothing in this bin", slots: {found: 0}}
              - {say: "the shelf is bare, move on", slots: {found: 0}}
              - {say: it's out of stock, slots: {found: 0}}
            slots:
              found:
                type: number
                max: 999
                label: count
                ask: How many have you found?
                validate: {that: "found <= {line.count}", message: "The order has only {line.count}."}
            set: {position: "{position + 1}", missing: "{missing + line.count - found}"}
            action: counted
            reply: "{found} of {line.count}."
            next: nextLine
            undo:
              set: {position: "{position - 1}", missing: "{missing - sum(item(lines, position - 1), 'count') + found}"}
              action: unpicked
              reply: Undone.
              next: nextLine
          - type: OsrCommand
            intent: where
            label: hear the bin
            harmless: true
            phrases: ["(where|which (bin|aisle))"]
            samples: [where is it, where do I go, what was the location, which shelf was that, where are they]
            reply: "{line.bin}."
          - type: OsrCommand
            intent: howMany
            label: hear the count
            harmless: true
            phrases: ["how many"]
            samples: [how many do I need, what was the quantity, how many of those, what am I picking, which item was it, what am I getting]
            reply: "{line.count} {line}."
      finish:
        prompt: That was the last line, with {plural(missing, 'piece')} missing. Shall I close the order?
        spidgets:
          - type: OsrCommand
            intent: closeOrder
            label: close the order
            phrases: ["yes", "close [it|the order]"]
            samples: [finish the order, wrap it up, go ahead and close it, "I'm done with this tote", complete it, close it out]
            action: closeOrder
            next: closed
          - type: OsrCommand
            intent: keepOpen
            phrases: ["no", "not yet"]
            reply: Say undo to go back a line, or close the order when you are ready.
  closed:
    prompt: The order is closed. Take tote {digits(tote)} to packing.
    final: true
  paused:
    prompt: Your place is kept. Goodbye.
    final: true

spidgets:
  - type: OsrCommand
    intent: signOff
    label: sign off
    phrases: ["(sign|log) (off|out)"]
    samples: [I'm going on break, my shift is over, stop picking, "I'm done for today", "I'm clocking out", "I want to sign off"]
    confirm: Shall I sign you off?
    next: paused
