package io.github.dkim2j.counts;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.management.Attribute;
import javax.management.AttributeList;
import javax.management.AttributeNotFoundException;
import javax.management.DynamicMBean;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanInfo;
import javax.management.ReflectionException;
import javax.management.openmbean.CompositeDataSupport;
import javax.management.openmbean.CompositeType;
import javax.management.openmbean.OpenDataException;
import javax.management.openmbean.OpenType;
import javax.management.openmbean.SimpleType;
import javax.management.openmbean.TabularData;
import javax.management.openmbean.TabularDataSupport;
import javax.management.openmbean.TabularType;

/** Shows each {@link Count} as a read-only attribute, and its names as a table beside it. */
final class CountsBean implements DynamicMBean {
  private static final WeakRegistration REGISTRATION = new WeakRegistration(new CountsBean());

  private CountsBean() {}

  static void publish() throws JMException, ReflectiveOperationException {
    REGISTRATION.register("io.github.dkim2j:type=Sends");
  }

  private static Optional<String> tableName(Count count) {
    return count.dividedBy().map(kind -> count.attribute() + "By" + kind);
  }

  private static Optional<Object> value(String attribute) {
    for (Count count : Count.values()) {
      if (count.attribute().equals(attribute)) {
        return Optional.of(count.tally().total());
      }
      if (tableName(count).filter(attribute::equals).isPresent()) {
        return Optional.of(table(count));
      }
    }
    return Optional.empty();
  }

  /** An MXBean gives a Map this form, so consoles and exporters know it. */
  private static TabularData table(Count count) {
    String[] columns = {"key", "value"};
    OpenType<?>[] types = {SimpleType.STRING, SimpleType.LONG};
    String name = "java.util.Map<java.lang.String, java.lang.Long>";
    try {
      CompositeType row = new CompositeType(name, name, columns, columns, types);
      TabularData table =
          new TabularDataSupport(new TabularType(name, name, row, new String[] {"key"}));
      for (Map.Entry<String, Long> entry : count.tally().byName().entrySet()) {
        table.put(
            new CompositeDataSupport(
                row, columns, new Object[] {entry.getKey(), entry.getValue()}));
      }
      return table;
    } catch (OpenDataException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public Object getAttribute(String name) throws AttributeNotFoundException {
    return value(name).orElseThrow(() -> new AttributeNotFoundException(name));
  }

  @Override
  public AttributeList getAttributes(String[] names) {
    AttributeList found = new AttributeList();
    for (String name : names) {
      value(name).ifPresent(value -> found.add(new Attribute(name, value)));
    }
    return found;
  }

  @Override
  public void setAttribute(Attribute attribute) throws AttributeNotFoundException {
    throw new AttributeNotFoundException(attribute.getName() + " cannot be set");
  }

  @Override
  public AttributeList setAttributes(AttributeList attributes) {
    return new AttributeList();
  }

  @Override
  public Object invoke(String operation, Object[] arguments, String[] signature)
      throws ReflectionException {
    throw new ReflectionException(new NoSuchMethodException(operation));
  }

  @Override
  public MBeanInfo getMBeanInfo() {
    List<MBeanAttributeInfo> attributes = new ArrayList<>();
    for (Count count : Count.values()) {
      attributes.add(readOnly(count.attribute(), long.class, count));
      tableName(count).ifPresent(name -> attributes.add(readOnly(name, TabularData.class, count)));
    }
    return new MBeanInfo(
        getClass().getName(),
        "Sends through dkim2j",
        attributes.toArray(new MBeanAttributeInfo[0]),
        null,
        null,
        null);
  }

  private static MBeanAttributeInfo readOnly(String name, Class<?> type, Count count) {
    return new MBeanAttributeInfo(name, type.getName(), count.description(), true, false, false);
  }
}
