"""The code that talks to OpenSees. It runs in worker processes, on plain data, and needs only the standard library.

`piercheck export` prints these very files, so an exported script cannot drift from the live model.
"""
