// Which addresses may fetch the job's files: the master's workers, and the networks that the user has named.
import java.net.*;
import java.util.*;

abstract class Admission {
  private static final long LIST_LIFE_NANOS = 60L * 1000 * 1000 * 1000;

  private final String networks;
  private Set workers = new HashSet();
  private long listedAt;

  Admission(String networks) { this.networks = networks.trim(); }

  /** Null if the protocol does not tell. */
  abstract List workerHosts() throws Exception;

  synchronized boolean admits(InetAddress peer) throws UnknownHostException {
    for (String network : networks.split(",")) {
      if (!network.isEmpty() && isIn(peer, network.trim().split("/"))) return true;
    }
    if (workers.contains(peer) && System.nanoTime() - listedAt < LIST_LIFE_NANOS) return true;
    try {
      List hosts = workerHosts();
      if (hosts == null) return networks.isEmpty();
      workers = addressesOf(hosts);
    } catch (Exception error) {
      System.out.println("The master does not list its workers, so the last list stands: " + Follower.causeOf(error));
    }
    listedAt = System.nanoTime();
    return workers.contains(peer);
  }

  private static Set addressesOf(List hosts) {
    Set addresses = new HashSet();
    for (Object host : hosts) {
      try {
        addresses.addAll(Arrays.asList(InetAddress.getAllByName((String) host)));
      } catch (UnknownHostException error) {
        System.out.println("Worker " + host + " has no address that this pod can look up");
      }
    }
    return addresses;
  }

  private static boolean isIn(InetAddress peer, String[] network) throws UnknownHostException {
    byte[] own = peer.getAddress();
    byte[] base = InetAddress.getByName(network[0]).getAddress();
    int freeBits = network.length == 1 ? 0 : 8 * base.length - Integer.parseInt(network[1]);
    return own.length == base.length && new java.math.BigInteger(1, own).xor(new java.math.BigInteger(1, base)).bitLength() <= freeBits;
  }
}
