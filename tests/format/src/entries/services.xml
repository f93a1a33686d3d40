<?xml version="1.0" encoding="UTF-8"?>
<container xmlns="http://symfony.com/schema/dic/services">
  <services>
    <service id="tally" class="crate::entries::Tally" public="true"/>
    <service id="adder" class="crate::entries::Adder" abstract="true" run="add">
      <argument type="service" id="tally"/>
    </service>

    <service id="own" parent="adder" public="true" entry="entries_xml"><argument>1</argument></service>
    <service id="both" parent="adder"><argument>2</argument><entry>other</entry><entry>entries_xml</entry></service>
    <service id="common" parent="adder"><argument>4</argument><run method="add" signature="fn(&amp;self)"/></service>
    <service id="needed" parent="adder" public="true" start="add" entry="other"><argument>8</argument></service>
    <service id="user" class="crate::entries::Adder" constructor="around" eager="true">
      <argument type="service" id="needed"/>
    </service>

    <service id="foreign" parent="adder" public="true" start="add" entry="other">
      <argument>%env(NEVER_SET)%</argument>
    </service>
    <service id="foreign.alias" alias="foreign" public="true"/>
    <service id="wrapped" parent="adder" public="true" entry="other"><argument>16</argument></service>
    <service id="wrapper" class="crate::entries::Adder" constructor="around" decorates="wrapped">
      <argument type="service" id=".inner"/>
    </service>
  </services>
</container>
