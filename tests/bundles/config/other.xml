<container xmlns:log="http://example.test/schema/log">
  <audit channel="xml"/>
  <log:config store="false" file="out.log">
    <log:channel>one</log:channel>
    <log:channel>two</log:channel>
  </log:config>
</container>
