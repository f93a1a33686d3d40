<?xml version="1.0" encoding="UTF-8"?>
<container xmlns="http://symfony.com/schema/dic/services">
  <parameters><parameter key="env(MOOD)">usual</parameter></parameters>
  <services>
    <service id="crate::settings::Settings">
      <settings env-prefix="WORDS">
        <file>src/settings/app.toml</file>
        <optional-file>src/settings/%env(MOOD)%.xml</optional-file>
      </settings>
    </service>
    <service id="quiet" class="crate::Word"><argument>hello %setting(name)%</argument></service>
    <service id="loud" class="crate::Word"><argument>HELLO %setting(name)%</argument></service>
    <service id="greeting" class="crate::Word" public="true" select="%setting(tone)%">
      <case key="loud" type="service" id="loud"/>
      <otherwise type="service" id="quiet"/>
    </service>
  </services>
</container>
