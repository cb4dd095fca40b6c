@echo off
rem Starts goplex on Windows. gopls-mcp-proxy.cmd and goplex-lsp.cmd call it.
setlocal EnableExtensions DisableDelayedExpansion

for %%F in ("%~dp0..") do set "launch_copy=%%~fF"
if not exist "%launch_copy%\lib\goplex-proxy.jar" goto no_jar

rem The search is of PATH alone: cmd.exe would prefer a java in the working directory.
set "launch_jvm="
if defined JAVA_HOME if exist "%JAVA_HOME%\bin\java.exe" set "launch_jvm=%JAVA_HOME%\bin\java.exe"
if not defined launch_jvm for %%F in (java.exe) do set "launch_jvm=%%~$PATH:F"
if not defined launch_jvm goto no_java

rem These are meant for the client's own JVMs, and could undo the options below.
set "JAVA_TOOL_OPTIONS="
set "JDK_JAVA_OPTIONS="
set "_JAVA_OPTIONS="

rem Windows spells it Path, and Java's map of the environment tells the two apart.
setlocal EnableDelayedExpansion
set "launch_path=!PATH!"
set "PATH="
set "PATH=!launch_path!"
set "launch_path="
setlocal DisableDelayedExpansion

set "launch_profile=daemon"
set "launch_jars=%launch_copy%\lib\*"
if "%~1"=="mcp" set "launch_profile=bridge"
if "%~1"=="hook" set "launch_profile=bridge"
if "%~1"=="lsp" set "launch_profile=bridge"
if "%launch_profile%"=="bridge" set "launch_jars=%launch_copy%\lib\goplex-proxy.jar;%launch_copy%\lib\goplex-workspace-resolver.jar"

set "launch_main="
if "%~1"=="daemon" set "launch_main=dev.goplex.daemon.DaemonMain"
if "%~1"=="catalog" set "launch_main=dev.goplex.daemon.CatalogMain"
if defined launch_main goto internal

"%launch_jvm%" "@%launch_copy%\lib\%launch_profile%.options" "-Dgoplex.installation=%launch_copy%" -cp "%launch_jars%" dev.goplex.cli.Main %*
exit /b %errorlevel%

:internal
"%launch_jvm%" "@%launch_copy%\lib\daemon.options" "-Dgoplex.installation=%launch_copy%" -cp "%launch_jars%" %launch_main% %2
exit /b %errorlevel%

:no_jar
>&2 echo goplex: "%launch_copy%\lib\goplex-proxy.jar" is missing; put the bin folder on PATH instead of copying its files
exit /b 1

:no_java
>&2 echo goplex: java not found in JAVA_HOME or on PATH; install Java 17 or later, or set JAVA_HOME
exit /b 1
