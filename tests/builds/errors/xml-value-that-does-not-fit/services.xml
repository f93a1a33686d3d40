<container xmlns="http://symfony.com/schema/dic/services">
  <services>
    <service id="smtp" class="crate::mail::Smtp" public="true">
      <argument>localhost</argument>
      <argument>70000</argument>
    </service>
  </services>
</container>
