"""The student runs an algorithm. Any answer that keeps the rule is right, and the run goes on from it.

A drill is a generator that yields each `Question` and is sent the right answer to go on from. For a further
problem, write one, and add a row to `TOPICS`. Only `DrillScenes` needs Qt, so marking does without it.
"""
