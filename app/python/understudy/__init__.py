"""Direct a physically simulated actor, and export what it does.

    take = understudy.perform("walk like a zombie", seconds=4)
    take.export("zombie.glb")

Units are metres and seconds. Y is up, and the actor starts facing +Z with its left at +X.
"""

from understudy._inputs import ASSETS, Notice
from understudy._native import FPS, JOINTS, PARENTS, VERSION, InputError
from understudy._stage import Frame, Stage
from understudy._take import Take, load, perform

__version__ = VERSION
__all__ = ["ASSETS", "FPS", "JOINTS", "PARENTS", "Frame", "InputError", "Notice", "Stage", "Take", "load", "perform"]
