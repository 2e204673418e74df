@echo off
rem Starts bindex from an unpacked archive. docs\install.md lists the settings.
setlocal
set "BINDEX_HOME=%~dp0.."
if not defined OPENBLAS_NUM_THREADS set OPENBLAS_NUM_THREADS=1
if not defined MKL_NUM_THREADS set MKL_NUM_THREADS=1
set "BINDEX_JAVA=java"
if defined JAVA_HOME set "BINDEX_JAVA=%JAVA_HOME%\bin\java"
if not exist "%BINDEX_HOME%\lib\bindex-cli.jar" (
  echo Error: Run this launcher from the unpacked archive, which "mvn package" builds. 1>&2
  exit /b 1
)
rem Java refuses two collectors, so the user's turns off the one in jvm.options.
set "BINDEX_OWN=options %BINDEX_OPTS% %JAVA_TOOL_OPTIONS% %JDK_JAVA_OPTIONS% %_JAVA_OPTIONS%"
set "BINDEX_OWN=%BINDEX_OWN:"=%"
set "BINDEX_REST=%BINDEX_OWN:+UseG1GC=%"
set "BINDEX_REST=%BINDEX_REST:+UseParallelGC=%"
set "BINDEX_REST=%BINDEX_REST:+UseZGC=%"
set "BINDEX_REST=%BINDEX_REST:+UseShenandoahGC=%"
set "BINDEX_REST=%BINDEX_REST:+UseEpsilonGC=%"
set "BINDEX_COLLECTOR="
if not "%BINDEX_REST%"=="%BINDEX_OWN%" set "BINDEX_COLLECTOR=-XX:-UseSerialGC"
"%BINDEX_JAVA%" "@%BINDEX_HOME%\native-config\jvm.options" %BINDEX_COLLECTOR% %BINDEX_OPTS% -jar "%BINDEX_HOME%\lib\bindex-cli.jar" %*
exit /b %ERRORLEVEL%
