<?xml version="1.0" encoding="UTF-8"?>
<container xmlns="http://symfony.com/schema/dic/services">
  <services>
    <service id="wrap" class="crate::decoration::Wrap" abstract="true"/>

    <service id="layered" class="crate::Word" public="true"><argument>core</argument></service>
    <service id="by_id" parent="wrap" decorates="layered">
      <argument>by_id</argument>
      <argument type="service" id="by_id.inner"/>
    </service>
    <service id="near" parent="wrap" decorates="layered" decoration-priority="5">
      <argument>near</argument>
      <argument type="service" id=".inner"/>
    </service>
    <service id="renamed" parent="wrap" decorates="layered" decoration-inner-name="former">
      <argument>renamed</argument>
      <argument type="service" id="former"/>
    </service>

    <service id="alone" parent="wrap" public="true" decorates="absent" decoration-on-invalid="null">
      <argument>alone</argument>
      <argument type="service" id=".inner"/>
    </service>
    <service id="skipped" parent="wrap" public="true" decorates="also_absent" decoration-on-invalid="ignore"/>

    <stack id="stacked" public="true">
      <service class="crate::decoration::Wrap"><argument>outer</argument><argument type="service" id=".inner"/></service>
      <service class="crate::decoration::Loud" autowire="true"/>
      <service class="crate::decoration::Wrap"><argument>inner</argument><argument type="service" id=".inner"/></service>
      <service class="crate::Word"><argument>core</argument></service>
    </stack>

    <service id="template" parent="wrap" abstract="true">
      <argument>template</argument>
      <argument type="service" id=".inner"/>
    </service>
    <stack id="dyn crate::decoration::Show" public="true">
      <service alias="template"/>
      <service parent="stacked"/>
    </stack>
  </services>
</container>
