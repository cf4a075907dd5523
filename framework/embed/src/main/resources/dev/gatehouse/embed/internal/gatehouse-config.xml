<?xml version="1.0" encoding="UTF-8"?>
<!--
  Chooses strategies by class name. Edits apply while the host runs.
  The operator's choice and a module's choice both outrank this file. Every element is optional.
-->
<gatehouse>
  <!--
  <encryption-type>CLASS</encryption-type>
  <authentication-class>com.mycomp.mypackage.MyAuth</authentication-class>
  <resource-permission-authorization>com.mycomp.mypackage.MyResourcePermissionAuth</resource-permission-authorization>
  -->
</gatehouse>
