@echo off
rem Runs Gatehouse. docs\reference\operations.md describes the variables it reads.
setlocal DisableDelayedExpansion

set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"
"%JAVA%" -version >nul 2>&1
if errorlevel 1 (
  echo gatehouse: Java was not found. Install Java 17 or later, or set JAVA_HOME. 1>&2
  exit /b 6
)

set "OPTIONS=-Dfile.encoding=UTF-8 -Djava.awt.headless=true"

rem A default is left out when the user chose otherwise, as the JVM refuses conflicting options.
set "USER_OPTIONS=%JAVA_OPTS% %JDK_JAVA_OPTIONS% %JAVA_TOOL_OPTIONS%"
set USER_OPTIONS | findstr /r /c:"-XX:+Use.*GC" >nul || set "OPTIONS=%OPTIONS% -XX:+UseSerialGC"

rem Only Java 23 and later know this option.
"%JAVA%" --sun-misc-unsafe-memory-access=allow -version >nul 2>&1 && set "OPTIONS=%OPTIONS% --sun-misc-unsafe-memory-access=allow"

rem Soft caches must not keep a stopped pack for hours, nor Spring Boot inside a pack reset the logging.
if /i "%~1"=="run" set "OPTIONS=%OPTIONS% -XX:SoftRefLRUPolicyMSPerMB=5 -Dorg.springframework.boot.logging.LoggingSystem=none -Dgroovy.use.classvalue=false"
if /i not "%~1"=="run" set "OPTIONS=%OPTIONS% -XX:TieredStopAtLevel=1"

"%JAVA%" %OPTIONS% %JAVA_OPTS% -jar "%~dp0..\lib\gatehouse-launcher.jar" %*
exit /b %ERRORLEVEL%
