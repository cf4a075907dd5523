package dev.gatehouse.embed.internal;

import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.apache.felix.framework.BundleRevisionImpl;
import org.apache.felix.framework.BundleWiringImpl;
import org.apache.felix.framework.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Felix's class loader, made to look to a pack's libraries like an ordinary class path: the whole
 * JDK is there without an import, and resources have {@code jar:} addresses, which scanners such as
 * Spring's can walk. Imports, exports and all else are left to Felix.
 */
final class PackClassLoader extends BundleWiringImpl.BundleClassLoader {
  static {
    registerAsParallelCapable();
  }

  private final BundleRevisionImpl revision;
  private final Set<String> jdkPackages;
  private final Map<Integer, Attributes> libraryHeaders = new ConcurrentHashMap<>();
  private final Set<String> jarsHandedOut = ConcurrentHashMap.newKeySet();

  PackClassLoader(BundleWiringImpl wiring, Set<String> jdkPackages, Logger log) {
    // ServiceLoader finds the JDK's providers through the chain of parents, and some of them belong
    // to the application's loader. Nothing but the JDK's packages is ever asked of it.
    super(wiring, ClassLoader.getSystemClassLoader(), log);
    this.revision = (BundleRevisionImpl) wiring.getRevision();
    this.jdkPackages = jdkPackages;
  }

  private boolean isOfJdk(String name, char separator) {
    int end = name.lastIndexOf(separator);
    return end > 0 && jdkPackages.contains(name.substring(0, end).replace(separator, '.'));
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    try {
      return isOfJdk(name, '.') ? getParent().loadClass(name) : super.loadClass(name, resolve);
    } catch (ClassNotFoundException e) {
      if (isOfJdk(name, '.')) {
        // An old library may add a class to a package that the JDK has since taken over.
        return super.loadClass(name, resolve);
      }
      throw e;
    }
  }

  /** Felix would give a library's packages the pack's version, and libraries report their own. */
  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    String packageName = name.substring(0, Math.max(0, name.lastIndexOf('.')));
    if (!packageName.isEmpty() && getDefinedPackage(packageName) == null) {
      URL file = findResource(name.replace('.', '/') + ".class");
      // The port counts the entries of the class path, of which the first is the pack itself.
      if (file != null && file.getPort() > 1) {
        describe(packageName, libraryHeaders.computeIfAbsent(file.getPort(), this::headersOf));
      }
    }
    return super.findClass(name);
  }

  private Attributes headersOf(int library) {
    try (InputStream in = revision.getInputStream(library, JarFile.MANIFEST_NAME)) {
      return in == null ? new Attributes() : new Manifest(in).getMainAttributes();
    } catch (IOException e) {
      return new Attributes();
    }
  }

  private void describe(String packageName, Attributes headers) {
    try {
      definePackage(
          packageName,
          headers.getValue(Attributes.Name.SPECIFICATION_TITLE),
          headers.getValue(Attributes.Name.SPECIFICATION_VERSION),
          headers.getValue(Attributes.Name.SPECIFICATION_VENDOR),
          headers.getValue(Attributes.Name.IMPLEMENTATION_TITLE),
          headers.getValue(Attributes.Name.IMPLEMENTATION_VERSION),
          headers.getValue(Attributes.Name.IMPLEMENTATION_VENDOR),
          null);
    } catch (IllegalArgumentException definedByAnotherThread) {
      return;
    }
  }

  private @Nullable URL locate(String name) {
    URL ofJdk = isOfJdk(name, '/') ? getParent().getResource(name) : null;
    return ofJdk != null ? ofJdk : super.getResource(name);
  }

  @Override
  public @Nullable URL getResource(String name) {
    URL url = locate(name);
    return url == null ? null : asJarUrl(url);
  }

  @Override
  public Enumeration<URL> getResources(String name) {
    List<URL> urls = new ArrayList<>();
    Enumeration<?> found = super.getResources(name);
    while (found != null && found.hasMoreElements()) {
      urls.add(asJarUrl((URL) found.nextElement()));
    }
    return Collections.enumeration(urls);
  }

  /** Reads through Felix, which has the jar open already. */
  @Override
  public @Nullable InputStream getResourceAsStream(String name) {
    URL url = locate(name);
    try {
      return url == null ? null : url.openStream();
    } catch (IOException e) {
      return null;
    }
  }

  /** Felix's own setting for this, felix.jarurls, throws for every resource that is missing. */
  private URL asJarUrl(URL url) {
    if (!url.getProtocol().equals("bundle")
        || !url.getHost().equals(revision.getEntry("/").getHost())) {
      return url;
    }
    String local = String.valueOf(revision.getLocalURL(url.getPort(), url.getPath()));
    int entry = local.indexOf("!/") + 1;
    if (entry == 0) {
      return url;
    }
    try {
      String jar = local.substring(0, entry);
      jarsHandedOut.add(jar);
      return new URI(jar + new URI(null, null, local.substring(entry), null).toASCIIString())
          .toURL();
    } catch (URISyntaxException | IOException e) {
      return url;
    }
  }

  /** The JDK keeps the jar behind a {@code jar:} address open for ever, even once it is deleted. */
  void closeJars() {
    for (String jar : jarsHandedOut) {
      try {
        ((JarURLConnection) URI.create(jar + "/").toURL().openConnection()).getJarFile().close();
      } catch (IOException notOpen) {
        jarsHandedOut.remove(jar);
      }
    }
  }
}
