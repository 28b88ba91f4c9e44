// A driver that outlives its program.
export default {
  "main-returns-beside-a-pool": {
    java: "java.util.concurrent.Executors.newFixedThreadPool(1).submit(() -> 1);",
    goesOn: true,
    reason: "DriverLingering",
    message: /main has returned\. Other threads.* keep the driver alive/,
    remedy: /System\.exit\(0\)/,
  },
};
