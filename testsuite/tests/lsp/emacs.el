;;; Works on box.fgj through Eglot, and writes what it sees to the file `seen'. -*- lexical-binding: t -*-

(defvar seen nil)

(defun await (condition)
  (let ((deadline (+ (float-time) 60)))
    (while (and (not (funcall condition)) (< (float-time) deadline))
      (accept-process-output nil 0.01))))

(defun put-cursor (text)
  (goto-char (point-min))
  (search-forward text))

(prefer-coding-system 'utf-8)
(find-file "c++/box.fgj")
;; Eglot connects after the next command, and batch mode has none.
(run-hooks 'post-command-hook)
(await #'eglot-current-server)

(await (lambda () (flymake-start) (flymake-diagnostics)))
(let ((found (car (flymake-diagnostics))))
  (push (concat "error at " (buffer-substring (flymake-diagnostic-beg found) (flymake-diagnostic-end found)))
        seen))

(put-cursor "y.it")
(delete-char 2)
(completion-at-point)
(push (concat "completion " (thing-at-point 'symbol)) seen)

(put-cursor "new B")
(xref-find-definitions "Box")
(push (if (= (line-number-at-pos) 1) (concat "definition at " (thing-at-point 'symbol)) "no jump") seen)

(put-cursor "wra")
(eglot-code-actions (point) (point) "refactor.rewrite" t)
(push (buffer-substring (line-beginning-position) (line-end-position)) seen)

(write-region (mapconcat #'identity (reverse seen) "\n") nil "../seen")
