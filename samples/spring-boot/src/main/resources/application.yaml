spring:
  mail:
    host: localhost
    port: 2525
    # Connects at start-up, so that a bad key or setting stops the application there.
    test-connection: true
    properties:
      mail.transport.protocol: dkim2smtp
      mail.dkim2.config: dkim2j.properties
