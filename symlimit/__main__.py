from symlimit.cli.main import run

run()
