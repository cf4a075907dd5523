package dev.gatehouse.extensions.redirect;

import dev.gatehouse.extensions.internal.jvm.JvmRegistrations;
import dev.gatehouse.extensions.internal.jvm.ReplacesMethodOf;
import java.lang.management.ManagementFactory;
import java.net.Authenticator;
import java.net.CookieHandler;
import java.net.ProxySelector;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.Security;
import javax.management.MBeanServer;
import javax.net.ssl.HostnameVerifier;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.security.auth.login.Configuration;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;

/** What runs when a pack's code calls one of the JDK's methods that change the whole JVM. */
public final class JdkCalls {
  private JdkCalls() {}

  @ReplacesMethodOf(Security.class)
  public static int addProvider(Provider provider) {
    return insertProviderAt(provider, 0);
  }

  @ReplacesMethodOf(Security.class)
  public static int insertProviderAt(Provider provider, int position) {
    return registrations().providers().insert(provider, position);
  }

  @ReplacesMethodOf(Security.class)
  public static void removeProvider(String name) {
    registrations().providers().remove(name);
  }

  @ReplacesMethodOf(Security.class)
  public static @Nullable Provider getProvider(String name) {
    return registrations().providers().get(name);
  }

  @ReplacesMethodOf(ManagementFactory.class)
  public static MBeanServer getPlatformMBeanServer() {
    return registrations().mbeans().serverForCaller();
  }

  @ReplacesMethodOf(System.class)
  public static @Nullable String setProperty(String key, String value) {
    return registrations().defaults().setProperty(key, value);
  }

  @ReplacesMethodOf(System.class)
  public static @Nullable String clearProperty(String key) {
    return registrations().defaults().clearProperty(key);
  }

  @ReplacesMethodOf(Configuration.class)
  public static void setConfiguration(@Nullable Configuration value) {
    registrations()
        .defaults()
        .set(
            "JAAS configuration",
            Configuration.getConfiguration(),
            Configuration::setConfiguration,
            value);
  }

  @ReplacesMethodOf(Authenticator.class)
  public static void setDefault(@Nullable Authenticator value) {
    registrations()
        .defaults()
        .set("Authenticator", Authenticator.getDefault(), Authenticator::setDefault, value);
  }

  @ReplacesMethodOf(ProxySelector.class)
  public static void setDefault(@Nullable ProxySelector value) {
    registrations()
        .defaults()
        .set("ProxySelector", ProxySelector.getDefault(), ProxySelector::setDefault, value);
  }

  @ReplacesMethodOf(CookieHandler.class)
  public static void setDefault(@Nullable CookieHandler value) {
    registrations()
        .defaults()
        .set("CookieHandler", CookieHandler.getDefault(), CookieHandler::setDefault, value);
  }

  @ReplacesMethodOf(SSLContext.class)
  public static void setDefault(SSLContext value) throws NoSuchAlgorithmException {
    registrations()
        .defaults()
        .set("SSLContext", SSLContext.getDefault(), SSLContext::setDefault, value);
  }

  @ReplacesMethodOf(HttpsURLConnection.class)
  public static void setDefaultSSLSocketFactory(SSLSocketFactory value) {
    registrations()
        .defaults()
        .set(
            "SSLSocketFactory",
            HttpsURLConnection.getDefaultSSLSocketFactory(),
            HttpsURLConnection::setDefaultSSLSocketFactory,
            value);
  }

  @ReplacesMethodOf(HttpsURLConnection.class)
  public static void setDefaultHostnameVerifier(HostnameVerifier value) {
    registrations()
        .defaults()
        .set(
            "HostnameVerifier",
            HttpsURLConnection.getDefaultHostnameVerifier(),
            HttpsURLConnection::setDefaultHostnameVerifier,
            value);
  }

  private static JvmRegistrations registrations() {
    BundleContext context = FrameworkUtil.getBundle(JdkCalls.class).getBundleContext();
    return context.getService(context.getServiceReference(JvmRegistrations.class));
  }
}
