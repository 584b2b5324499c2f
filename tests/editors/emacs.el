;;; Opens letter.txt, waits for its diagnostic, and applies the fix.  -*- lexical-binding: t -*-

(defun await (what condition)
  (with-timeout (60 (error "Waited in vain for %s" what))
    (while (not (funcall condition))
      (accept-process-output nil 0.05))))

(find-file "letter.txt")
;; In batch mode there is no command loop to connect Eglot, and no window to wake Flymake.
(run-hooks 'post-command-hook)
(await "the server" #'eglot-current-server)
(flymake-start)
(await "a diagnostic" #'flymake-diagnostics)

(let* ((diagnostic (car (flymake-diagnostics)))
       (start (flymake-diagnostic-beg diagnostic))
       (end (flymake-diagnostic-end diagnostic))
       ;; As if called by a key, with the menu's default taken.
       (last-nonmenu-event ?\r)
       (completing-read-function (lambda (&rest arguments) (nth 6 arguments))))
  (cl-assert (equal (buffer-substring-no-properties start end) "recieve") t)
  (goto-char start)
  (call-interactively #'eglot-code-actions))

(save-buffer)
(eglot-shutdown (eglot-current-server))
