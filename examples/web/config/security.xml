<?xml version="1.0" encoding="UTF-8"?>
<container xmlns="http://symfony.com/schema/dic/services">
  <services>
    <defaults autowire="true"/>

    <service id="crate::security::Accounts" eager="true">
      <argument key="$hashes" type="collection">
        <argument key="demo">%setting(login.demo_password_hash)%</argument>
      </argument>
    </service>

    <service id="crate::security::Sessions" run="sweep">
      <argument key="$lifetime">8h</argument>
      <argument key="$is_secure">%setting(login.secure_cookie)%</argument>
    </service>

    <service id="crate::security::SameOrigin">
      <tag name="middleware" priority="50"/>
    </service>

    <service id="crate::security::Authentication">
      <tag name="middleware" priority="10"/>
    </service>
  </services>
</container>
