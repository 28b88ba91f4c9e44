// Lets a driver run as on Kubernetes while an image is built: just enough of an API server, on loopback, which starts
// an executor's pod as a process. Its arguments are a key store, and then spark-submit's command without --master.

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLServerSocketFactory;

public class StandInApiServer extends Thread {
  static final int JOB_MINUTES = 10;
  static final String WEB_SOCKET_GUID = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";
  static final String DRIVER =
      "{'apiVersion':'v1','kind':'Pod','metadata':{'name':'driver','namespace':'default','uid':'1','resourceVersion':'1',"
          + "'managedFields':[{'fieldsV1':{'f:spec':{}}}]},"
          + "'spec':{'containers':[{'name':'driver','resources':{'limits':{'cpu':'1'}}}]},"
          + "'status':{'phase':'Running','conditions':[{'type':'Ready','status':'True'}]}}";
  static final List executors = new CopyOnWriteArrayList();

  final ServerSocket server;

  StandInApiServer(ServerSocket server) {
    this.server = server;
    setDaemon(true);
  }

  public static void main(String[] args) throws Exception {
    System.setProperty("javax.net.ssl.keyStore", args[0]);
    System.setProperty("javax.net.ssl.keyStorePassword", "training");
    ServerSocket server =
        SSLServerSocketFactory.getDefault().createServerSocket(0, 50, InetAddress.getByName("127.0.0.1"));
    new StandInApiServer(server).start();

    List command = new ArrayList(Arrays.asList(args).subList(1, args.length));
    command.addAll(1, Arrays.asList(new String[] {"--master", "k8s://https://127.0.0.1:" + server.getLocalPort()}));
    boolean isDone = finish(new ProcessBuilder(command).inheritIO().start(), JOB_MINUTES) == 0;
    // A JVM has written its list of classes only when it has ended.
    for (Object executor : executors) finish((Process) executor, isDone ? 1 : 0);
    System.exit(isDone ? 0 : 1);
  }

  static int finish(Process process, int minutes) throws InterruptedException {
    if (!process.waitFor(minutes, TimeUnit.MINUTES)) process.destroyForcibly();
    return process.waitFor();
  }

  /** Serves one connection, and leaves the next to another thread. */
  public void run() {
    try {
      Socket socket = server.accept();
      new StandInApiServer(server).start();
      DataInputStream in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
      while (serve(in, socket.getOutputStream())) continue;
      // A watch, which stays silent until the client's first frame closes it.
      in.read();
      socket.close();
    } catch (IOException closed) {
      return;
    } catch (Exception e) {
      e.printStackTrace();
    }
  }

  /** Returns whether another request may follow. */
  static boolean serve(DataInputStream in, OutputStream out) throws Exception {
    String request = readLine(in);
    Map headers = new HashMap();
    for (String line = readLine(in); !line.isEmpty(); line = readLine(in)) {
      String[] header = line.split(":", 2);
      headers.put(header[0].toLowerCase(java.util.Locale.ROOT), header[1].trim());
    }
    if (headers.containsKey("sec-websocket-key")) {
      byte[] key = (headers.get("sec-websocket-key") + WEB_SOCKET_GUID).getBytes("UTF-8");
      String accept = Base64.getEncoder().encodeToString(MessageDigest.getInstance("SHA-1").digest(key));
      String upgrade = "Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: " + accept;
      out.write(("HTTP/1.1 101 Switching Protocols\r\n" + upgrade + "\r\n\r\n").getBytes("UTF-8"));
      return false;
    }
    byte[] body = new byte[Integer.parseInt((String) headers.getOrDefault("content-length", "0"))];
    in.readFully(body);
    byte[] answer = answer(request, body);
    String head = "HTTP/1.1 200 OK\r\nContent-Type: application/json\r\nContent-Length: " + answer.length + "\r\n\r\n";
    out.write(head.getBytes("UTF-8"));
    out.write(answer);
    return true;
  }

  static String readLine(DataInputStream in) throws IOException {
    StringBuilder line = new StringBuilder();
    for (char next = (char) in.readUnsignedByte(); next != '\n'; next = (char) in.readUnsignedByte()) line.append(next);
    return line.toString().trim();
  }

  static byte[] answer(String request, byte[] body) throws IOException {
    if (request.startsWith("POST")) {
      if (request.contains("/pods")) startExecutor(new ObjectMapper().readTree(body));
      return body;
    }
    String items = request.contains("metadata.name") ? DRIVER : "";
    String list = "{'apiVersion':'v1','kind':'PodList','metadata':{'resourceVersion':'1'},'items':[" + items + "]}";
    return (request.contains("/pods/") ? DRIVER : list).replace('\'', '"').getBytes("UTF-8");
  }

  /** As the image's entrypoint would. */
  static void startExecutor(JsonNode pod) throws IOException {
    if (!executors.isEmpty()) return;
    ProcessBuilder builder = new ProcessBuilder(new String[0]).inheritIO();
    Map env = builder.environment();
    JsonNode variables = pod.at("/spec/containers/0/env");
    for (int index = 0; index < variables.size(); index++) {
      JsonNode variable = (JsonNode) variables.get(index);
      String name = variable.at("/name").asText();
      if (name.matches("_?SPARK_(JAVA_OPT_.*|DRIVER_URL|APPLICATION_ID|AUTH_SECRET)"))
        env.put(name, variable.at("/value").asText());
    }
    List command = builder.command();
    command.add(System.getProperty("java.home") + File.separator + "bin" + File.separator + "java");
    for (int index = 0; env.containsKey("SPARK_JAVA_OPT_" + index); index++)
      command.add(env.get("SPARK_JAVA_OPT_" + index));
    Object[] rest = {
      "-Xmx1g", "-cp", System.getProperty("java.class.path"),
      "org.apache.spark.scheduler.cluster.k8s.KubernetesExecutorBackend",
      "--driver-url", env.get("SPARK_DRIVER_URL"), "--app-id", env.get("SPARK_APPLICATION_ID"),
      "--executor-id", "1", "--cores", "1", "--hostname", "127.0.0.1", "--podName", "executor"
    };
    command.addAll(Arrays.asList(rest));
    executors.add(builder.start());
  }
}
