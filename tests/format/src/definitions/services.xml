<?xml version="1.0" encoding="UTF-8"?>
<container xmlns="http://symfony.com/schema/dic/services">
  <services>
    <defaults public="true">
      <bind key="$host">bound</bind>
      <bind key="u16 $port">99</bind>
    </defaults>

    <service id="hello" class="crate::Word"><argument>hello</argument></service>
    <service id="maker" class="crate::definitions::Maker"><argument>maker</argument></service>

    <service id="base" class="crate::definitions::Client" abstract="true">
      <argument>parent</argument>
      <call method="note"><argument>parent</argument></call>
    </service>
    <service id="appending" parent="base">
      <argument>1</argument>
      <call method="note"><argument>child</argument></call>
    </service>
    <service id="replacing" parent="base">
      <argument index="0">child</argument>
      <argument key="$port">2</argument>
    </service>

    <service id="unfinished" class="crate::Word" abstract="true">
      <argument type="abstract">set by a child</argument>
    </service>
    <service id="completed_by_child" parent="unfinished"><argument index="0">from a child</argument></service>
    <service id="completed_by_pass" class="crate::Word"><argument type="abstract">set by a pass</argument></service>

    <service id="named" class="crate::definitions::Client">
      <argument key="$port">3</argument>
      <argument key="$host">named</argument>
    </service>
    <service id="indexed" class="crate::definitions::Client">
      <argument index="1">4</argument>
      <argument index="0">indexed</argument>
    </service>
    <service id="typed" class="crate::definitions::Client" constructor="labelled">
      <argument key="crate::Word" type="service" id="hello"/>
    </service>
    <service id="bound" class="crate::definitions::Client"/>
    <service id="bound_itself" class="crate::definitions::Client"><bind key="u16 $port">5</bind></service>
    <service id="computed" class="crate::definitions::Client">
      <argument type="expression">service("hello").0.to_uppercase()</argument>
      <argument type="constant">crate::definitions::DEFAULT_PORT</argument>
    </service>

    <service id="configured" class="crate::definitions::Client">
      <configurator function="crate::definitions::summarize"/>
      <call method="note"><argument>call</argument></call>
      <property name="port">6</property>
      <property name="label" type="service" id="hello"/>
      <property name="log" type="collection"><property>property</property></property>
    </service>
    <service id="reset" class="crate::definitions::Client">
      <configurator class="crate::definitions::Client" method="reset"/>
    </service>
    <service id="signed" class="crate::definitions::Client"><configurator service="maker" method="sign"/></service>

    <service id="called" class="crate::definitions::Client">
      <call method="mark"/>
      <call method="note"><argument>list</argument></call>
      <call method="note"><argument>map</argument></call>
      <call method="note"><argument>short</argument></call>
      <call method="note"><argument key="$text">named</argument></call>
      <call method="with_port" returns-clone="true"><argument>9</argument></call>
    </service>

    <service id="by_function"><factory function="crate::definitions::connect"/><argument>1</argument></service>
    <service id="by_type"><factory class="crate::definitions::Client" method="local"/><argument>2</argument></service>
    <service id="by_own_type" class="crate::definitions::Client">
      <factory method="local"/>
      <argument>3</argument>
    </service>
    <service id="by_constructor" class="crate::definitions::Client" constructor="local">
      <argument>4</argument>
    </service>
    <service id="by_service"><factory service="maker" method="make"/><argument>5</argument></service>
    <service id="by_inline">
      <factory method="make"><service class="crate::definitions::Maker"><argument>inline</argument></service></factory>
      <argument>6</argument>
    </service>

    <service id="optional" class="crate::definitions::Client" constructor="labelled">
      <argument type="service" id="absent" on-invalid="null"/>
      <call method="note_word"><argument type="service" id="absent" on-invalid="ignore"/></call>
      <call method="note_word"><argument type="service" id="hello" on-invalid="ignore"/></call>
      <call method="note_words">
        <argument type="collection">
          <argument type="service" id="hello"/>
          <argument type="service" id="absent" on-invalid="ignore"/>
          <argument type="service" id="hello" on-invalid="ignore"/>
        </argument>
      </call>
    </service>

    <service id="with_inline" class="crate::definitions::Client" constructor="labelled">
      <argument type="service"><service class="crate::Word"><argument>inline</argument></service></argument>
    </service>

    <service id="late" class="crate::Word" lazy="true"><argument>late</argument></service>
    <service id="patient" class="crate::definitions::Patient"><argument type="service" id="late"/></service>
    <service id="old" class="crate::Word"><argument>old</argument><deprecated package="shop" version="2.0"/></service>
  </services>
</container>
