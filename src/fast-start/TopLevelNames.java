// Prints each name at the top of the given jars, once. An image with only a JRE has no tool for that.

import java.util.Enumeration;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

public class TopLevelNames {
  public static void main(String[] jars) throws Exception {
    Set names = new TreeSet();
    for (String jar : jars) {
      ZipFile zip = new ZipFile(jar);
      for (Enumeration entries = zip.entries(); entries.hasMoreElements(); )
        names.add(((ZipEntry) entries.nextElement()).getName().split("/", 2)[0]);
      zip.close();
    }
    for (Object name : names) System.out.println(name);
  }
}
