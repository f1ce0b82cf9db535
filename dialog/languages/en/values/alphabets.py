"""Words that stand for letters."""

NATO = (
    "alpha bravo charlie delta echo foxtrot golf hotel india juliet kilo lima mike november oscar "
    "papa quebec romeo sierra tango uniform victor whiskey x-ray yankee zulu"
).split()
OTHER_SPELLINGS = ("alfa", "juliett", "whisky", "xray")

EXAMPLES = (
    "adam apple boston boy baby bob cat chicago david dog denver edward elephant egg frank fox "
    "george girl henry harry house ice igloo john jack king kite larry lion love london lincoln "
    "mary monkey michael mother nancy new ocean orange paul peter queen robert roger rabbit sam "
    "sugar tom thomas tiger umbrella uncle union victory violin water william xylophone yellow "
    "young zebra zoo"
).split()
"""What the recognizer expects after "as in". Any other word must be heard without that help."""
