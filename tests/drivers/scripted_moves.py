"""The lengths of move that scripted_robot.py does not simply carry out."""

BUMP = 200  # Fails part of the way.
CRASH = 300  # Raises an exception.
EXIT = 400  # Calls sys.exit().
DEAF = 500  # Never ends, and ignores a stop.
SLOW = 600  # Takes longer than the heartbeat allows for silence.
ENDLESS = 1000  # Ends only when it is stopped.
