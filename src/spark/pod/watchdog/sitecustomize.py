"""Ends a Python driver whose main thread has failed while another thread keeps it alive. Python imports it as it starts."""

import os
import sys

GRACE_SECONDS = 10
HERE = os.path.dirname(__file__)


def runs_batch_jobs():
    """Other threads may finish their jobs. A stream's never end."""
    try:
        from pyspark.sql import SparkSession
        context, session = sys.modules["pyspark"].SparkContext._active_spark_context, SparkSession._instantiatedSession
        return bool(context.statusTracker().getActiveJobsIds()) and not (session and session.streams.active)
    except Exception:
        return False


def end_when_idle(kind, error, trace):
    import threading
    import time
    import traceback
    idle_seconds = 0
    while idle_seconds < GRACE_SECONDS:
        time.sleep(1)
        others = [each for each in threading.enumerate() if not each.daemon and each is not threading.main_thread()]
        idle_seconds = idle_seconds + 1 if others and not runs_batch_jobs() else 0
    try:
        names = ", ".join(sorted({each.name for each in others}))
        print("WARNING: Firesteel: main has failed, and these threads keep the driver alive: " + names, file=sys.stderr)
        # Again, because what the threads have printed since would pass for the program's last words.
        traceback.print_exception(kind, error, trace)
        sys.stdout.flush()
        sys.stderr.flush()
    finally:
        os._exit(1)


def watch(earlier, pid):
    def hook(kind, error, trace):
        earlier(kind, error, trace)
        # A program may also call the hook itself, to print an error that it has caught.
        if getattr(sys, "last_value", None) is error and os.getpid() == pid and not sys.flags.inspect:
            import threading
            threading.Thread(target=end_when_idle, args=(kind, error, trace), daemon=True).start()

    sys.excepthook = hook


# The program and its children see the path that they would have had, and the image's own module of this name still runs.
sys.path[:] = [entry for entry in sys.path if entry != HERE]
os.environ["PYTHONPATH"] = os.pathsep.join(entry for entry in os.environ["PYTHONPATH"].split(os.pathsep) if entry != HERE)
ours = sys.modules.pop("sitecustomize")
try:
    import sitecustomize
except ImportError:
    sys.modules["sitecustomize"] = ours
finally:
    # The workers of a local master start here too, and have no gateway.
    if "PYSPARK_GATEWAY_PORT" in os.environ:
        watch(sys.excepthook, os.getpid())
