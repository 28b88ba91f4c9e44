# Completion of firesteel for fish. In ~/.config/fish/config.fish: firesteel completion fish | source

function __firesteel_complete
    set -l words (commandline -opc)
    set -e words[1]
    set -l token (commandline -ct)
    set -l current (string unescape -- "$token")
    set -l lines (command firesteel __complete -- $words "$current" 2>/dev/null </dev/null)
    set -q lines[1]; or return
    set -l head (string split \t -- $lines[1])
    set -e lines[1]

    if test "$head[1]" = files
        set lines (__fish_complete_path (string sub -s (math 1 + (string length -- "$head[2]")) -- "$current"))
    end
    for line in $lines
        printf '%s%s\n' "$head[2]" $line
    end
end

complete -c firesteel -e
complete -c firesteel -f -a '(__firesteel_complete)'
