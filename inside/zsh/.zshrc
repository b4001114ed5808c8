# What zsh reads as `kmod enter` starts it: the user's own files, and then the prompt.
ZDOTDIR=$KMOD_ZDOTDIR
unset KMOD_ZDOTDIR
[ -f "$ZDOTDIR/.zshenv" ] && . "$ZDOTDIR/.zshenv"
[ -f "$ZDOTDIR/.zshrc" ] && . "$ZDOTDIR/.zshrc"
PROMPT="(kmod) $PROMPT"
