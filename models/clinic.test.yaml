version: 1
now: 2030-05-05 08:00
scripts:
  - name: a booking, with a question on the way
    steps:
      - {say: I need an appointment, prompt: "What is your date of birth?"}
      - {say: March third nineteen eighty five, called: [freeTimes], prompt: "I have Monday at 9 AM with Dana Whitlock;"}
      - {say: is there parking, intent: parking, prompt: "Which would you like?"}
      - {say: do you have anything on Friday, prompt: "I have Friday at 8:30 AM with Tom Morgan; or Friday at 3 PM"}
      - {say: the later one, restore: true, prompt: "Friday at 3 PM with Priya Raman. Shall I book it?"}
      - {say: "yes", intent: book, complete: true, called: [book], prompt: You are booked for Friday at 3 PM}

  - name: the host's own times
    steps:
      - {say: book an appointment next week}
      - say: March third nineteen eighty five
        host:
          freeTimes:
            returns:
              - {value: May 7 at noon, when: 2030-05-07 12:00}
              - {value: May 20 at noon, when: 2030-05-20 12:00}
        prompt: "I have May 7 at noon. Would you like that?"
      - {say: "yes", prompt: "May 7 at noon. Shall I book it?"}

  - name: a move, and then a cancellation with no second date of birth
    steps:
      - {say: I need to move my appointment}
      - {say: March third nineteen eighty five, prompt: "Which appointment do you mean?"}
      - {say: the one on Thursday, prompt: "Which would you like instead?"}
      - {say: the earliest, prompt: "Shall I move Thursday at 1 PM with Tom Morgan to Monday at 9 AM with Dana Whitlock?"}
      - {say: "yes", intent: move, complete: true}
      - {say: cancel my appointment on Monday, prompt: I have Monday at 9 AM with Dana Whitlock.}
      - {say: "yes", prompt: "Shall I cancel Monday at 9 AM"}
      - {say: "yes", intent: cancelVisit, complete: true}

  - name: a date of birth has limits, and a person takes over
    steps:
      - {say: book an appointment}
      - {say: March third eighteen fifty, intent: null, prompt: is not possible}
      - {say: talk to a person, talk: reception, called: [handOver]}
      - {say: where are you, intent: null}
