"""Runs JupyterLab until the command that started it stops."""

from launched import stop_at_end_of, take_input

stop_at_end_of(take_input())

from jupyterlab.labapp import main  # noqa: E402  It takes seconds, during which the command may be stopped.

main()
