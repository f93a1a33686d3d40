<container xmlns="http://symfony.com/schema/dic/services">
  <services>
    <service id="old" class="crate::Logger"/>
    <service id="old" class="crate::mail::Sendmail">
      <deprecated package="shop" version="2.0">use smtp, not %service_id%</deprecated>
    </service>
    <service id="one" class="crate::Newsletter" public="true"><argument type="service" id="old"/></service>
    <service id="two" class="crate::Newsletter" public="true"><argument type="service" id="old">x</argument></service>
  </services>
</container>
