// A Java agent in the driver. It ends a JVM whose program has failed and that would live on, which nothing outside it can see.
// It changes no class. `npm run generate` compiles it into jar.json, for Java 8.

package dev.firesteel;

import java.util.Set;
import java.util.TreeSet;

public final class Watchdog implements Thread.UncaughtExceptionHandler, Runnable {
  private static final long GRACE_MS = 10_000;
  // A shutdown hook may wait for a thread that has died.
  private static final long SHUTDOWN_MS = 60_000;
  // Spark goes on without these, and for ever waits for what they held. src/diagnosis/running-program.ts has them too.
  private static final String[] ESSENTIAL = {
    "task-result-getter-", "dag-scheduler-event-loop", "dispatcher-", "map-output-dispatcher-"
  };
  // Spark's own exit codes.
  private static final int UNCAUGHT = 50;
  private static final int OUT_OF_MEMORY = 52;

  private final Thread main = Thread.currentThread();
  private final Thread.UncaughtExceptionHandler earlier = Thread.getDefaultUncaughtExceptionHandler();
  // Both exist from the start, because a full heap may have no room for them.
  private final Thread watcher = new Thread(this, "firesteel-watchdog");
  private final Thread halter = new Thread(this, "firesteel-halt");
  private volatile boolean hasMainThrown;
  private volatile int exitCode;

  public static void premain(String options) {
    try {
      new Watchdog().start();
    } catch (SecurityException refused) {
      // The job runs without it.
    }
  }

  private void start() {
    watcher.setDaemon(true);
    halter.setDaemon(true);
    Thread.setDefaultUncaughtExceptionHandler(this);
    // The program may replace the default handler.
    main.setUncaughtExceptionHandler(this);
    watcher.start();
  }

  @Override
  public void uncaughtException(Thread thread, Throwable error) {
    try {
      Thread.UncaughtExceptionHandler current = Thread.getDefaultUncaughtExceptionHandler();
      boolean endsMain = thread == main && !hasMainThrown && isCalledByJvm();
      if (endsMain) hasMainThrown = true;
      if (endsMain && current != this && current != null) current.uncaughtException(thread, error);
      else if (earlier != null) earlier.uncaughtException(thread, error);
      else if (!error.getClass().getName().equals("java.lang.ThreadDeath")) {
        System.err.print("Exception in thread \"" + thread.getName() + "\" ");
        error.printStackTrace();
      }
    } finally {
      if (error instanceof VirtualMachineError && isEssential(thread.getName())) {
        exitCode = error instanceof OutOfMemoryError ? OUT_OF_MEMORY : UNCAUGHT;
        watcher.interrupt();
      }
    }
  }

  /** A library may also call the handler, to report an error that it has caught. */
  private static boolean isCalledByJvm() {
    try {
      StackTraceElement[] frames = new Throwable().getStackTrace();
      return frames.length == 0 || frames[frames.length - 1].getMethodName().equals("dispatchUncaughtException");
    } catch (OutOfMemoryError noRoom) {
      return true;
    }
  }

  private static boolean isEssential(String name) {
    for (String prefix : ESSENTIAL) if (name.startsWith(prefix)) return true;
    return false;
  }

  @Override
  public void run() {
    if (Thread.currentThread() == halter) {
      pause(SHUTDOWN_MS);
      Runtime.getRuntime().halt(exitCode);
    }
    awaitMain();
    if (exitCode == 0) pause(GRACE_MS);
    try {
      if (exitCode == 0 && !isShuttingDown()) reportThreads();
    } catch (OutOfMemoryError noRoom) {
      // The exit matters more than the names.
    }
    while (exitCode == 0) pause(Long.MAX_VALUE);
    exit();
  }

  /** Only an exit code counts as a reason to wake: some programs interrupt every thread. */
  private void awaitMain() {
    while (exitCode == 0 && main.isAlive()) {
      try {
        main.join();
      } catch (InterruptedException woken) {
        // The loop asks why.
      }
    }
  }

  private static void pause(long ms) {
    try {
      Thread.sleep(ms);
    } catch (InterruptedException woken) {
      // The caller asks why.
    }
  }

  private boolean isShuttingDown() {
    try {
      Runtime.getRuntime().removeShutdownHook(halter);
      return false;
    } catch (IllegalStateException shuttingDown) {
      return true;
    }
  }

  /** After a main that returned, the threads may still have work to do. */
  private void reportThreads() {
    if (hasMainThrown) exitCode = 1;
    Set<String> names = new TreeSet<>();
    for (Thread thread : Thread.getAllStackTraces().keySet())
      if (!thread.isDaemon() && !thread.getName().equals("DestroyJavaVM")) names.add(thread.getName());
    String end = hasMainThrown ? "failed" : "returned";
    String words = "WARNING: Firesteel: main has " + end + ", and these threads keep the driver alive: ";
    System.err.println(words + String.join(", ", names));
  }

  private void exit() {
    try {
      if (isShuttingDown()) return;
      halter.start();
      System.exit(exitCode);
    } catch (VirtualMachineError noRoom) {
      Runtime.getRuntime().halt(exitCode);
    }
  }
}
