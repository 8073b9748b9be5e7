"""The recorder: what its clock, its reception and its logging can explain. `model.RecorderModel` is what checks ask.

The figures in this package judge the recorder. They are assumptions, and none is the standard's.
"""
