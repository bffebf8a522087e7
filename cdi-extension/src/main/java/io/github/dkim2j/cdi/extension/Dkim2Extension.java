package io.github.dkim2j.cdi.extension;

import static java.util.Objects.requireNonNull;

import io.github.dkim2j.Dkim2Exception;
import io.github.dkim2j.Dkim2Signer;
import io.github.dkim2j.Dkim2Verifier;
import io.github.dkim2j.cdi.Dkim2;
import io.github.dkim2j.cdi.Dkim2Mailer;
import io.github.dkim2j.cdi.configuration.OptionalLibraries;
import io.github.dkim2j.keys.Keys;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.AfterDeploymentValidation;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.BeforeShutdown;
import jakarta.enterprise.inject.spi.DeploymentException;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.enterprise.inject.spi.InjectionPoint;
import jakarta.enterprise.inject.spi.ProcessBean;
import jakarta.enterprise.inject.spi.ProcessInjectionPoint;
import jakarta.inject.Provider;
import jakarta.mail.Session;
import java.lang.annotation.Annotation;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.naming.NamingException;
import org.jspecify.annotations.Nullable;

/**
 * Adds the beans, and makes at deployment those that the application injects. The others are made
 * if a look-up ever asks for them, so an application that injects nothing needs no settings.
 */
public class Dkim2Extension implements Extension {
  private final List<Class<?>> types =
      OptionalLibraries.has("jakarta.mail.Session")
          ? List.of(Dkim2Verifier.class, Dkim2Signer.class, Dkim2Mailer.class, Session.class)
          : List.of(Dkim2Verifier.class);

  // A container may discover beans on several threads.
  private final Queue<InjectionPoint> injections = new ConcurrentLinkedQueue<>();
  private final Queue<Bean<?>> applicationBeans = new ConcurrentLinkedQueue<>();
  private final List<MailBean> injected = new CopyOnWriteArrayList<>();
  private volatile @Nullable MailBeans instances;

  /** Called by the container. */
  public Dkim2Extension() {}

  void noteInjection(@Observes ProcessInjectionPoint<?, ?> event) {
    InjectionPoint point = event.getInjectionPoint();
    if (!point.isDelegate() && types.stream().anyMatch(wanted(point)::equals)) {
      injections.add(point);
    }
  }

  void noteBean(@Observes ProcessBean<?> event) {
    if (types.stream().anyMatch(event.getBean().getTypes()::contains)) {
      applicationBeans.add(event.getBean());
    }
  }

  private static Type wanted(InjectionPoint point) {
    return point.getType() instanceof ParameterizedType lookUp
            && (lookUp.getRawType().equals(Instance.class)
                || lookUp.getRawType().equals(Provider.class))
        ? lookUp.getActualTypeArguments()[0]
        : point.getType();
  }

  void addBeans(@Observes AfterBeanDiscovery event, BeanManager manager) {
    MailBeans maker = new MailBeans(manager, Keys.contextLoader());
    instances = maker;
    for (MailBean mailBean : mailBeans(maker.names())) {
      event
          .addBean()
          .id("dkim2j:" + mailBean.type().getName() + ":" + mailBean.name())
          .types(mailBean.type(), Object.class)
          // All at once: Weld drops @Default when another qualifier is added after it.
          .qualifiers(mailBean.qualifiers())
          // Most of the types are final, and so cannot have a proxy. MailBeans shares them.
          .scope(Dependent.class)
          .createWith(context -> maker.get(mailBean));
      if (injections.stream()
          .anyMatch(point -> mailBean.satisfies(wanted(point), point.getQualifiers()))) {
        injected.add(mailBean);
      }
    }
  }

  private List<MailBean> mailBeans(Set<String> configured) {
    Set<String> names = new TreeSet<>(configured);
    names.add("");
    for (InjectionPoint point : injections) {
      for (Annotation qualifier : point.getQualifiers()) {
        if (qualifier instanceof Dkim2 dkim2) {
          names.add(dkim2.value());
        }
      }
    }
    List<MailBean> mailBeans = new ArrayList<>();
    for (Class<?> type : types) {
      // A verifier has no settings, so one serves all.
      for (String name : type == Dkim2Verifier.class ? Set.of("") : names) {
        MailBean.of(type, name, qualifier -> isTaken(type, qualifier)).ifPresent(mailBeans::add);
      }
    }
    return mailBeans;
  }

  private boolean isTaken(Class<?> type, Annotation qualifier) {
    return applicationBeans.stream()
        .anyMatch(
            bean -> bean.getTypes().contains(type) && bean.getQualifiers().contains(qualifier));
  }

  void validate(@Observes AfterDeploymentValidation event) {
    for (MailBean mailBean : injected) {
      try {
        requireNonNull(instances).get(mailBean);
      } catch (Dkim2Exception e) {
        // A server may bind the application's own JNDI names later; start tries again.
        if (!(e.getCause() instanceof NamingException)) {
          event.addDeploymentProblem(e);
          return;
        }
      }
    }
  }

  void start(@Observes @Initialized(ApplicationScoped.class) Object application) {
    try {
      MailBeans maker = requireNonNull(instances);
      injected.forEach(maker::get);
      maker.startApplicationBeans();
    } catch (Dkim2Exception e) {
      throw new DeploymentException(e.getMessage(), e);
    }
  }

  /** This comes after every {@code PreDestroy} method, so those can still send. */
  void stop(@Observes BeforeShutdown event) {
    MailBeans maker = instances;
    if (maker != null) {
      maker.close();
    }
  }
}
