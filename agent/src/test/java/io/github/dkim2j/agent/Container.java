package io.github.dkim2j.agent;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import javax.management.ObjectName;
import org.apache.catalina.Context;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.startup.Tomcat;
import org.apache.tomcat.util.descriptor.web.ContextResource;

/** A Tomcat that deploys the given folders together, calls each, and undeploys them one by one. */
final class Container {
  /** If set, each application gets a JNDI Session for the SMTP server on this port. */
  private static final String JNDI_PORT = System.getProperty("jndi.port");

  private final Tomcat tomcat = new Tomcat();
  private final Connector connector = new Connector();

  /** Takes a working folder, then each web application's folder and query string. */
  public static void main(String[] arguments) throws Exception {
    Map<Path, String> applications = new LinkedHashMap<>();
    for (int i = 1; i < arguments.length; i += 2) {
      applications.put(Path.of(arguments[i]), arguments[i + 1]);
    }
    new Container().run(arguments[0], applications);
  }

  private void run(String base, Map<Path, String> applications) throws Exception {
    tomcat.setBaseDir(base);
    connector.setPort(0);
    connector.setProperty("address", "127.0.0.1");
    tomcat.setConnector(connector);
    if (JNDI_PORT != null) {
      tomcat.enableNaming();
    }
    tomcat.getHost();
    tomcat.start();
    try {
      for (int i = 0; i < Integer.getInteger("deployments", 1); i++) {
        serve(applications);
      }
      System.out.println("beans left: " + beansLeft());
    } finally {
      tomcat.stop();
      tomcat.destroy();
    }
  }

  private void serve(Map<Path, String> applications) throws Exception {
    applications.keySet().forEach(this::deploy);
    for (Path folder : applications.keySet()) {
      call(folder, applications.get(folder));
    }
    Deque<Path> deployed = new ArrayDeque<>(applications.keySet());
    while (!deployed.isEmpty()) {
      Path folder = deployed.remove();
      System.out.println(
          folder.getFileName() + (isCollected(undeploy(folder)) ? " unloaded" : " leaked"));
      for (Path other : deployed) {
        call(other, applications.get(other));
      }
    }
  }

  private void deploy(Path folder) {
    Context context = new StandardContext();
    context.setPath("/" + folder.getFileName());
    context.setDocBase(folder.toString());
    context.addLifecycleListener(new Tomcat.FixContextListener());
    Tomcat.addServlet(context, "mail", "io.github.dkim2j.agent.applications.MailServlet")
        .addMapping("/");
    if (JNDI_PORT != null) {
      ContextResource session = new ContextResource();
      session.setName("mail/Session");
      session.setType("javax.mail.Session");
      session.setProperty("mail.smtp.host", "127.0.0.1");
      session.setProperty("mail.smtp.port", JNDI_PORT);
      session.setProperty("mail.smtp.localhost", "client.test");
      context.getNamingResources().addResource(session);
    }
    tomcat.getHost().addChild(context);
  }

  private void call(Path folder, String query) throws IOException {
    String url =
        "http://127.0.0.1:" + connector.getLocalPort() + "/" + folder.getFileName() + "/?" + query;
    URI.create(url).toURL().openConnection(java.net.Proxy.NO_PROXY).getInputStream().close();
  }

  private WeakReference<ClassLoader> undeploy(Path folder) {
    Context context = (Context) tomcat.getHost().findChild("/" + folder.getFileName());
    WeakReference<ClassLoader> loader = new WeakReference<>(context.getLoader().getClassLoader());
    tomcat.getHost().removeChild(context);
    return loader;
  }

  private static boolean isCollected(WeakReference<?> reference) throws InterruptedException {
    for (int i = 0; i < 100 && !reference.refersTo(null); i++) {
      System.gc();
      Thread.sleep(50);
    }
    return reference.refersTo(null);
  }

  /** The bean of an unloaded copy goes once the mail library's finalizers have run. */
  private static Set<ObjectName> beansLeft() throws Exception {
    for (int i = 0; ; i++) {
      Set<ObjectName> names =
          ManagementFactory.getPlatformMBeanServer()
              .queryNames(new ObjectName("io.github.dkim2j:*"), null);
      if (names.size() <= 1 || i == 200) {
        return names;
      }
      System.gc();
      Thread.sleep(50);
    }
  }
}
