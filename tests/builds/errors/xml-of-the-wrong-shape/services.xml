<container xmlns="http://symfony.com/schema/dic/services">
  <services>
    <service id="smtp" clas="crate::mail::Smtp" public="yes">
      <argumnet>25</argumnet>
    </service>
    <service id="newsletter" class="crate::Newsletter">
      <argument><service class="crate::mail::Sendmail"/></argument>
      <call/>
    </service>
  </services>
</container>
