package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// maxDepth bounds the nesting of a problem file.
const maxDepth = 32

// A node is a value of a JSON text, with its place.
type node struct {
	token    json.Token // the value, or the bracket that opens it
	key      string     // in its object, or "[i]" in its list
	line     int
	parent   *node
	children []*node
}

func (n *node) path() string {
	switch {
	case n.parent == nil:
		return ""
	case n.parent.parent == nil || n.parent.isList():
		return n.parent.path() + clip(n.key)
	}
	return n.parent.path() + "." + clip(n.key)
}

func (n *node) child(key string) *node {
	if i := slices.IndexFunc(n.children, func(c *node) bool { return c.key == key }); i >= 0 {
		return n.children[i]
	}
	return nil
}

func (n *node) isObject() bool { return n.token == json.Delim('{') }
func (n *node) isList() bool   { return n.token == json.Delim('[') }

// String returns the value as a message quotes it.
func (n *node) String() string {
	switch value := n.token.(type) {
	case json.Delim:
		return map[json.Delim]string{'{': "{…}", '[': "[…]"}[value]
	case string:
		return fmt.Sprintf("%q", clip(value))
	case nil:
		return "null"
	}
	return clip(fmt.Sprint(n.token))
}

// A jsonParser builds nodes from the tokens of the standard decoder.
type jsonParser struct {
	text     []byte
	decoder  *json.Decoder
	at, line int
}

// parseJSON also takes comments, and a comma before a closing bracket.
func parseJSON(source io.Reader) (*node, error) {
	text, err := io.ReadAll(decoded(source))
	if err != nil {
		return nil, err
	}
	text = plainJSON(text)
	var syntax *json.SyntaxError
	if err := json.Unmarshal(text, new(json.RawMessage)); errors.As(err, &syntax) {
		at := line{number: 1 + bytes.Count(text[:max(syntax.Offset-1, 0)], []byte("\n"))}
		return nil, at.fail(err.Error() + "; check the brackets, commas and straight double quotes, and write numbers like 0.5 or 1e-3")
	}
	p, root := &jsonParser{text: text, decoder: json.NewDecoder(bytes.NewReader(text)), line: 1}, &node{}
	p.decoder.UseNumber()
	return root, p.fill(root, 0)
}

// plainJSON blanks comments, trailing commas and the spaces of word processors, and makes each line end in LF.
func plainJSON(text []byte) []byte {
	text = []byte(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimSuffix(string(text), "\x1a")))
	blank := func(from, to int) {
		for i := from; i < to; i++ {
			if text[i] != '\n' {
				text[i] = ' '
			}
		}
	}
	for i, comma := 0, -1; i < len(text); i++ {
		switch rest := text[i:]; {
		case rest[0] == '#' || bytes.HasPrefix(rest, []byte("//")):
			comment, _, _ := bytes.Cut(rest, []byte("\n"))
			blank(i, i+len(comment))
		case bytes.HasPrefix(rest, []byte("/*")):
			length := bytes.Index(rest[2:], []byte("*/"))
			if length < 0 {
				return text
			}
			blank(i, i+length+4)
		case bytes.HasPrefix(rest, []byte("\u00a0")):
			blank(i, i+2)
		case rest[0] == ',':
			comma = i
		case (rest[0] == '}' || rest[0] == ']') && comma >= 0:
			text[comma], comma = ' ', -1
		case rest[0] == '"':
			for i, comma = i+1, -1; i < len(text) && text[i] != '"'; i++ {
				if text[i] == '\\' {
					i++
				}
			}
		case rest[0] > ' ':
			comma = -1
		}
	}
	return text
}

func (p *jsonParser) next() (json.Token, error) {
	token, err := p.decoder.Token()
	end := int(p.decoder.InputOffset())
	p.line, p.at = p.line+bytes.Count(p.text[p.at:end], []byte("\n")), end
	return token, err
}

func (p *jsonParser) fill(n *node, depth int) (err error) {
	if n.token, err = p.next(); n.line == 0 {
		n.line = p.line
	}
	if err != nil || !n.isObject() && !n.isList() {
		return err
	}
	if depth == maxDepth {
		return line{number: p.line}.fail(fmt.Sprintf("brackets are nested more than %d deep", maxDepth))
	}
	for p.decoder.More() {
		c := &node{parent: n, key: fmt.Sprintf("[%d]", len(n.children))}
		if n.isObject() {
			key, err := p.next()
			if err != nil {
				return err
			}
			c.key, c.line = fmt.Sprint(key), p.line
		}
		if err := p.fill(c, depth+1); err != nil {
			return err
		}
		n.children = append(n.children, c)
	}
	_, err = p.next()
	return err
}
