<?xml version="1.0" encoding="UTF-8"?>
<container xmlns="http://symfony.com/schema/dic/services">
  <imports>
    <import resource="parts/extra/*.{yaml,xml}"/>
    <import resource="parts/folder/"/>
    <import resource="parts/absent.xml" ignore-errors="not_found"/>
    <import resource="parts/broken.yaml" ignore-errors="true"/>
  </imports>

  <parameters>
    <parameter key="host">db</parameter>
    <parameter key="port">5432</parameter>
    <parameter key="scalars" type="collection">
      <parameter>%port%</parameter>
      <parameter>0.5</parameter>
      <parameter>true</parameter>
      <parameter>null</parameter>
      <parameter>1.10</parameter>
    </parameter>
    <parameter key="url">pg://%host%:%port%</parameter>
    <parameter key="nested" type="collection">
      <parameter key="%host%" type="collection">
        <parameter>%port%</parameter>
        <parameter>80</parameter>
      </parameter>
    </parameter>
    <parameter key="patient" type="collection">
      <parameter key="tries">3</parameter>
      <parameter key="pause">60</parameter>
    </parameter>
    <parameter key="stage">unset</parameter>
  </parameters>

  <services>
    <defaults public="true"/>
    <service id="overridden" class="crate::Word"><argument>the importer</argument></service>
    <service id="stage" class="crate::Word"><argument>%stage%</argument></service>
    <service id="crate::imports::Values">
      <argument>%scalars%</argument>
      <argument type="collection">
        <argument>%url%</argument>
        <argument>100%% of %%host%%</argument>
        <argument>@home</argument>
        <argument>0080</argument>
      </argument>
      <argument>%nested%</argument>
      <argument>%patient%</argument>
    </service>
  </services>

  <when env="test">
    <parameters><parameter key="stage">in %kernel.environment%</parameter></parameters>
  </when>
  <when env="prod">
    <services><service id="only_in_prod" alias="stage" public="true"/></services>
  </when>
</container>
