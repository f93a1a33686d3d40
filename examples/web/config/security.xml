<?xml version="1.0" encoding="UTF-8"?>
<container xmlns="http://symfony.com/schema/dic/services">
  <parameters>
    <!-- The hash of the password in the README. -->
    <parameter key="env(DEMO_PASSWORD_HASH)">$argon2id$v=19$m=19456,t=2,p=1$Z78m7z0CxHFyGJZh/vqNVQ$9CV07J5rO8HmZx1zL+ZwJOwJgcEdpWHqLON5pXg2pTI</parameter>
    <parameter key="env(SECURE_COOKIE)">false</parameter>
  </parameters>

  <services>
    <defaults autowire="true"/>

    <service id="crate::security::Accounts" eager="true">
      <argument key="$hashes" type="collection">
        <argument key="demo">%env(DEMO_PASSWORD_HASH)%</argument>
      </argument>
    </service>

    <service id="crate::security::Sessions">
      <argument key="$lifetime">8h</argument>
      <argument key="$is_secure">%env(bool:SECURE_COOKIE)%</argument>
    </service>

    <service id="crate::security::SameOrigin">
      <tag name="middleware" priority="50"/>
    </service>

    <service id="crate::security::Authentication">
      <tag name="middleware" priority="10"/>
    </service>
  </services>
</container>
