"""`python -m hbgear_cad` is the hbgear command."""

from hbgear_cad.cli.main import main

main()
