<?xml version="1.0" encoding="UTF-8"?>
<container xmlns="http://symfony.com/schema/dic/services">
  <parameters>
    <parameter key="env(FORMAT_WORD)">one</parameter>
  </parameters>

  <services>
    <instanceof id="crate::collections::Marked"><tag name="marked"/></instanceof>
    <prototype namespace="found" resource="." exclude="excluded.rs"/>

    <service id="a" class="crate::Word"><argument>A</argument><tag name="word" key="first"/></service>
    <service id="b" class="crate::Word"><argument>B</argument><tag key="second" priority="5">word</tag></service>
    <service id="c" class="crate::Word"><argument>C</argument><tag name="word"/></service>
    <service id="fresh" class="crate::Word" shared="false"><argument>fresh</argument></service>
    <service id="shared_locator">
      <tag name="container.service_locator"/>
      <argument type="collection"><argument key="z" type="service" id="c"/></argument>
    </service>
    <service id="groups" class="crate::collections::Groups" abstract="true" public="true"/>

    <service id="tagged" parent="groups">
      <property name="list" type="tagged_iterator" tag="word"/>
      <property name="map" type="tagged_iterator" tag="word" index-by="key"/>
      <property name="locator" type="tagged_locator" tag="word" index-by="key"/>
      <property name="marked" type="tagged_iterator" tag="marked"/>
    </service>
    <service id="excluding" parent="groups">
      <property name="list" type="tagged_iterator" tag="word"><exclude>a</exclude><exclude>b</exclude></property>
      <property name="locator" type="tagged_locator" tag="word" exclude="a"/>
    </service>
    <service id="listed" parent="groups">
      <property name="list" type="iterator">
        <property type="service" id="c"/>
        <property type="service" id="absent" on-invalid="ignore"/>
        <property type="service" id="a"/>
      </property>
      <property name="map" type="iterator"><property key="x" type="service" id="b"/></property>
      <property name="locator" type="service_locator">
        <property key="y" type="service" id="a"/>
        <property key="gone" type="service" id="absent" on-invalid="ignore"/>
      </property>
    </service>
    <service id="sharing" parent="groups">
      <property name="locator" type="service" id="shared_locator"/>
      <property name="lazy" type="service_closure" id="absent" on-invalid="null"/>
    </service>
    <service id="closures" parent="groups">
      <property name="lazy" type="service_closure" id="a"/>
      <property name="provider" type="service_closure" id="fresh"/>
    </service>

    <service id="plain" class="crate::Word"><argument>plain</argument><tag name="tone" key="old"/></service>
    <service id="louder" class="crate::Word" decorates="plain">
      <argument>louder</argument>
      <tag name="tone" key="new"/>
    </service>
    <service id="decorated" parent="groups">
      <property name="map" type="tagged_iterator" tag="tone" index-by="key"/>
      <property name="locator" type="tagged_locator" tag="tone" index-by="key"/>
    </service>

    <service id="chosen" public="true" select="%env(FORMAT_WORD)%">
      <case key="one" type="service" id="a"/>
      <case key="two" type="service" id="b"/>
    </service>
  </services>
</container>
