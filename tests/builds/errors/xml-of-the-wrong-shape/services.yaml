imports: [services.xml]
