<?xml version="1.0" encoding="UTF-8"?>
<container xmlns="http://symfony.com/schema/dic/services">
  <services>
    <defaults autowire="true"/>
    <service id="crate::implied::Disk"/>
    <service id="crate::implied::Memory" public="true"/>
    <service id="impl crate::implied::Store" alias="crate::implied::Disk"/>
    <service id="impl crate::implied::Store $backup" alias="crate::implied::Memory"/>
    <service id="crate::implied::Mirror" public="true"/>

    <service id="halves" split="true">
      <factory function="crate::implied::halves"/>
      <argument>abcd</argument>
    </service>
    <service id="crate::implied::Label">
      <argument type="service" id="halves.0"/>
      <argument type="service" id="halves.1"/>
    </service>
    <service id="crate::implied::Line" public="true"><argument key="$number" type="assisted"/></service>
  </services>
</container>
