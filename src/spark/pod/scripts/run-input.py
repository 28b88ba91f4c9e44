# Runs a piped script as the main module, after the shell's own, which makes `spark` and `sc`.
# Python runs that one only at a prompt. The piped one is compiled first, so that a typo starts no executor.

def _run(names):
    import os, sys

    def compiled(variable):
        with open(os.environ[variable], encoding="utf-8") as file:
            return compile(file.read(), file.name, "exec")

    sys.path[0] = ""
    script = compiled("FIRESTEEL_SCRIPT")
    exec(compiled("PYTHONSTARTUP"), names)
    exec(script, names)


_run(globals())
