imports: [{ resource: more.xml }]
