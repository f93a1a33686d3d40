<?xml version="1.0" encoding="UTF-8"?>
<container xmlns="http://symfony.com/schema/dic/services">
  <services>
    <instanceof id="crate::inheritance::Noting">
      <call method="note"><argument>rule</argument></call>
      <property name="level">1</property>
    </instanceof>

    <service id="near" class="crate::Word"><argument>near</argument></service>
    <service id="far" class="crate::Word"><argument>far</argument></service>
    <service id="base" class="crate::inheritance::Server" abstract="true" public="true">
      <argument type="abstract">the host</argument>
      <argument>25</argument>
      <property name="level">2</property>
      <call method="note"><argument>base</argument></call>
    </service>
    <service id="child" parent="base">
      <argument key="$host" type="service" id="near"/>
      <argument key="$port">26</argument>
      <call method="note"><argument>child</argument></call>
    </service>
    <service id="grandchild" parent="child" class="crate::inheritance::Server">
      <argument key="$host" type="expression">service("far")</argument>
      <argument index="1">27</argument>
    </service>
  </services>
</container>
