@echo off
rem Starts goplex on Windows. gopls-mcp-proxy.cmd and goplex-lsp.cmd call it.
setlocal EnableExtensions DisableDelayedExpansion

for %%F in ("%~dp0..") do set "launch_copy=%%~fF"
if not exist "%launch_copy%\lib\goplex-proxy.jar" goto no_jar

rem The search is of PATH alone: cmd.exe would prefer a java in the working directory.
set "launch_jvm="
if exist "%launch_copy%\runtime\bin\java.exe" set "launch_jvm=%launch_copy%\runtime\bin\java.exe"
if not defined launch_jvm if defined JAVA_HOME if exist "%JAVA_HOME%\bin\java.exe" set "launch_jvm=%JAVA_HOME%\bin\java.exe"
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
if "%~1"=="mcp" set "launch_profile=bridge"
if "%~1"=="hook" set "launch_profile=bridge"
if "%~1"=="lsp" set "launch_profile=bridge"

rem The jars go on the boot class path: from the ordinary one, JDK 17 archives no class whose path has a space.
set "launch_jars=%launch_copy%\lib\goplex-proxy.jar;%launch_copy%\lib\goplex-workspace-resolver.jar"
pushd "%launch_copy%\lib"
if "%launch_profile%"=="daemon" for %%F in (*.jar) do call :add_jar %%F
popd
set launch_options="@%launch_copy%\lib\%launch_profile%.options" "-Dgoplex.installation=%launch_copy%" -cp "%launch_copy%\lib\goplex-proxy.jar"

rem The first start makes the class data archive. Only one start can make the folder, and it is not tried again.
set "launch_archive=%launch_copy%\lib\%launch_profile%"
if not exist "%launch_archive%.classes" goto start
if exist "%launch_archive%.dump" goto start
mkdir "%launch_archive%.dump" 2>nul
if errorlevel 1 goto start
"%launch_jvm%" %launch_options% "-Xbootclasspath/a:%launch_jars%" -Xshare:dump "-XX:SharedClassListFile=%launch_archive%.classes" "-XX:SharedArchiveFile=%launch_archive%.dump\new.jsa" <nul >nul 2>nul
if not errorlevel 1 move /y "%launch_archive%.dump\new.jsa" "%launch_archive%.jsa" >nul 2>nul

:start
if exist "%launch_archive%.jsa" set launch_options=%launch_options% "-XX:SharedArchiveFile=%launch_archive%.jsa"
set "launch_main="
if "%~1"=="daemon" set "launch_main=dev.goplex.daemon.DaemonMain"
if "%~1"=="catalog" set "launch_main=dev.goplex.daemon.CatalogMain"
if defined launch_main goto internal

"%launch_jvm%" %launch_options% "-Xbootclasspath/a:%launch_jars%" dev.goplex.cli.Main %*
exit /b %errorlevel%

rem javaw belongs to no console, so neither Ctrl-C nor a closed window reaches the daemon.
:internal
if "%~1"=="daemon" if exist "%launch_jvm:~0,-4%w.exe" set "launch_jvm=%launch_jvm:~0,-4%w.exe"
"%launch_jvm%" %launch_options% "-Xbootclasspath/a:%launch_jars%" %launch_main% %2
exit /b %errorlevel%

:add_jar
set "launch_jars=%launch_jars%;%launch_copy%\lib\%1"
exit /b

:no_jar
>&2 echo goplex: "%launch_copy%\lib\goplex-proxy.jar" is missing; put the bin folder on PATH instead of copying its files
exit /b 1

:no_java
>&2 echo goplex: java not found in JAVA_HOME or on PATH; install Java 17 or later, or set JAVA_HOME
exit /b 1
