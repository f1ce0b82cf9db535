# The contact list scenario of Ranzenberger, Hacker and Weilhammer, with their 20 census names.
version: 1
name: contacts
sentences: sentences/contacts.csv

datapool:
  contacts: {file: lists/contacts.txt}
  callee: null
  heard: null
  hypotheses: []

rules:
  polite: "[please|(can|could|would) you [please]|I (want|need) to|I'd like to]"
  end: "[for me|now] [please]"
  text: "(text|message|text message)"

initial: main
talks:
  main:
    prompt: Who would you like to reach?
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
      - type: OsrCommand
        intent: message
        phrases:
          - "<polite> (text|message) {contact} <end>"
          - "<polite> ((send|write|compose) a|new) <text> (to|for) {contact} <end>"
          - "<polite> (send|write) {contact} a <text> <end>"
        slots:
          contact: {slotList: contacts}
        reply: Starting a message to {contact}.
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
