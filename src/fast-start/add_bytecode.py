# Python cannot cache what it compiles from a zip, so every driver and worker compiles PySpark anew. This adds the
# bytecode to the given zips. Another Python ignores it, and so does this one once a source has changed.
import importlib.util
import marshal
import os
import shutil
import sys
import zipfile

CHECKED_HASH = (0b11).to_bytes(4, "little")


def bytecode(source, path):
    code = compile(source, path, "exec", dont_inherit=True, optimize=0)
    return importlib.util.MAGIC_NUMBER + CHECKED_HASH + importlib.util.source_hash(source) + marshal.dumps(code)


for path in sys.argv[1:]:
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(path + ".new", "w", zipfile.ZIP_DEFLATED) as new:
        names = set(old.namelist())
        for entry in old.infolist():
            name = entry.filename
            if name.endswith(".pyc") and name[:-1] in names:
                continue
            content = old.read(entry)
            new.writestr(entry, content)
            if name.endswith(".py"):
                try:
                    new.writestr(name + "c", bytecode(content, os.path.join(path, name)))
                except SyntaxError:
                    # Written for a newer Python, and so never imported by this one.
                    pass
    shutil.copymode(path, path + ".new")
    os.replace(path + ".new", path)
