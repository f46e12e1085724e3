"""Every figure and its data: `python -m paper_repro.figures`.

A figure's tables come from the module of the same name in `experiments`. Its module here has
two functions: `draw(study, tables)` draws them, and `summary(tables)` says what they show.
"""
